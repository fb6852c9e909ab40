/* A mixed-integer model, to write as an LP file or to solve with Cbc in a child process. */
#pragma once

#include "solver/engine/run.h"

/* Builders refuse a model with more coefficients than this before they make it. */
#define ECH_MIP_MAX_TERMS 50000000

typedef struct EchMip EchMip;

typedef enum { ECH_AT_MOST, ECH_EXACTLY, ECH_AT_LEAST } EchRelation;

EchMip *ech_mip_new(gboolean maximise);
void ech_mip_free(EchMip *mip);

/* Returns the column's index. Names are made of letters, digits and '_', never of users' text. */
guint ech_mip_add_column(EchMip *mip, double objective, double lower, double upper, gboolean whole,
                         const char *name_format, ...) G_GNUC_PRINTF(6, 7);
/* Terms gather until the row is ended. */
void ech_mip_add_term(EchMip *mip, guint column, double coefficient);
void ech_mip_end_row(EchMip *mip, EchRelation relation, double right_side);
guint ech_mip_get_n_columns(const EchMip *mip);

gboolean ech_mip_write(const EchMip *mip, GOutputStream *stream, GError **error);

typedef struct {
  double *values; /* by column, for the caller to free; NULL when no solution was found */
  double objective;
  double bound; /* proven for this model, or NAN; the objective when that is optimal */
  gboolean infeasible;
} EchMipResult;

/* Whether the program cbc is on the search path. */
gboolean ech_mip_can_solve(void);
/* A time limit for this model alone; the run's own still holds. */
void ech_mip_limit_seconds(EchMip *mip, double seconds);

/* `start` has a value a column, of which the whole ones count, or is NULL. Ends with the run's
 * time limit or cancellation, which is no error. */
gboolean ech_mip_solve(const EchMip *mip, const double *start, EchRun *run, EchMipResult *result,
                       GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchMip, ech_mip_free)
