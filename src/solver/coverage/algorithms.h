/* The algorithms behind ech_coverage_solver(). */
#pragma once

#include "solver/coverage/model/instance.h"
#include "solver/engine/ga.h"
#include "solver/engine/mip.h"

/* The most plans that enumeration agrees to try. */
#define ECH_COVER_MAX_PLANS 50000000

gboolean ech_cover_solve_hybrid(EchRun *run, GError **error);
gboolean ech_cover_solve_classic(EchRun *run, GError **error);
gboolean ech_cover_solve_exact(EchRun *run, GError **error);
gboolean ech_cover_enumerate(EchRun *run, GError **error);
EchMip *ech_cover_textbook_model(const EchProblem *problem, GError **error);

/* Runs the hybrid. Returns a model that holds every plan better than the best one found. */
EchCoverModel *ech_cover_search(EchRun *run, const EchCoverInstance *instance);

/* The thesis's operators. Their `instance` is the problem's encoding, made here. */
typedef struct EchCoverClassic EchCoverClassic;

EchCoverClassic *ech_cover_classic_new(const EchCoverInstance *instance, EchEncoding *encoding);
void ech_cover_classic_free(EchCoverClassic *classic);
const EchClassicOps *ech_cover_classic_ops(void);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchCoverClassic, ech_cover_classic_free)
