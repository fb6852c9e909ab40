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

/* The whole problem's instance. An interrupted run gets none, and is offered a sketch instead. */
gboolean ech_cover_prepare(EchRun *run, EchCoverInstance **instance, GError **error);
/* Runs the hybrid on the whole problem, or fails if that is too large. Unless the run is then over,
 * `rest` holds every plan better than the best one found. */
gboolean ech_cover_search_whole(EchRun *run, EchCoverInstance **instance, EchCoverModel **rest,
                                GError **error);

/* The thesis's operators. Their `instance` is the problem's encoding, made here. */
typedef struct EchCoverClassic EchCoverClassic;

EchCoverClassic *ech_cover_classic_new(const EchCoverInstance *instance, EchEncoding *encoding);
void ech_cover_classic_free(EchCoverClassic *classic);
const EchClassicOps *ech_cover_classic_ops(void);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchCoverClassic, ech_cover_classic_free)
