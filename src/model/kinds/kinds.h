/* What the model knows about each kind of problem. Other code asks for a trait, never for the kind.
 */
#pragma once

#include "model/goals.h"

#include <echelon/score.h>

typedef struct EchResult EchResult;

typedef struct {
  const char *id, *title;
  const EchGoal *goals;
  gboolean has_choice_of_goals; /* through ECH_RULE_GOAL */
  gboolean has_places, has_reach, has_chains;
  guint max_levels;
  EchRuleId capacity_rule; /* 0 for none */
  guint (*count_levels)(const EchProblem *problem);
  const char *(*name_level)(guint level, guint n_levels);
  /* Whether a site that names no level may hold, or exists at, this one. */
  EchSlot (*slot_without_level)(gboolean exists, guint level, guint n_levels);
  gboolean (*check_problem)(const EchProblem *problem, GError **error);
  gboolean (*check_plan)(const EchPlan *plan, const EchProblem *problem, GError **error);
  /* Says who serves each point and facility. */
  void (*fill_result)(EchResult *result);
} EchKind;

extern const EchKind ech_coverage_kind, ech_supply_kind, ech_workforce_kind;

const EchKind *ech_kind_of(const EchProblem *problem);

/* Its plans open facilities on a map; otherwise they are rosters. */
static inline gboolean ech_problem_has_places(const EchProblem *problem) {
  return ech_kind_of(problem)->has_places;
}

/* Its facilities cover people within radii. */
static inline gboolean ech_problem_has_reach(const EchProblem *problem) {
  return ech_kind_of(problem)->has_reach;
}

/* Each level feeds the next with goods, at a cost. */
static inline gboolean ech_problem_has_chains(const EchProblem *problem) {
  return ech_kind_of(problem)->has_chains;
}

/* The longest trip that can matter; may be INFINITY. */
double ech_problem_get_longest_trip(const EchProblem *problem);
/* Changes with every edit, and is the same in a copy. */
guint64 ech_problem_get_revision(const EchProblem *problem);

/* The checks that coverage and supply share. */
gboolean ech_check_places(const EchProblem *problem, GError **error);
gboolean ech_check_distances(const EchProblem *problem, GError **error);
gboolean ech_refuse_count(const EchProblem *problem, guint level, int wanted, guint room,
                          GError **error);
/* `wanted` counts the new facilities of each level, or is ECH_ANY_COUNT. */
gboolean ech_check_facilities(const EchPlan *plan, const EchProblem *problem, const int *wanted,
                              GError **error);
