/* What the model needs to know about each kind of problem. */
#pragma once

#include <echelon/score.h>

typedef struct {
  const char *id, *title;
  gboolean maximises;
  guint (*count_levels)(const EchProblem *problem);
  const char *(*name_level)(guint level, guint n_levels);
  /* Whether a site that names no level may hold, or exists at, this one. */
  EchSlot (*slot_without_level)(EchSiteStatus status, guint level, guint n_levels);
  gboolean (*check_problem)(const EchProblem *problem, GError **error);
  gboolean (*check_plan)(const EchPlan *plan, const EchProblem *problem, GError **error);
  double (*evaluate)(const EchProblem *problem, const EchPlan *plan);
} EchKind;

extern const EchKind ech_coverage_kind, ech_supply_kind, ech_workforce_kind;

const EchKind *ech_kind_of(const EchProblem *problem);

/* The checks that coverage and supply share. `wanted` counts the new facilities of each level, or
 * is ECH_ANY_COUNT; `reach` is the longest distance that matters. */
gboolean ech_check_siting(const EchProblem *problem, const int *wanted, double reach,
                          GError **error);
gboolean ech_check_facilities(const EchPlan *plan, const EchProblem *problem, const int *wanted,
                              GError **error);
