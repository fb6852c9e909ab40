/* What a plan can choose from: a candidate is a site at one level. A plan is the number of units at
 * each candidate. */
#pragma once

#include <echelon/plan.h>

/* Each group has its own count. Those that exist and may close are chosen like new ones. In supply
 * nothing closes, and each level's new sites are a group. */
typedef enum {
  ECH_GROUP_NEW_1,
  ECH_GROUP_NEW_2,
  ECH_GROUP_EXISTING_1,
  ECH_GROUP_EXISTING_2,
  ECH_N_COVERAGE_GROUPS,
  ECH_N_GROUPS = ECH_MAX_LEVELS,
  ECH_GROUP_FIXED = ECH_N_GROUPS, /* always open */
} EchGroup;

#define ECH_NO_CANDIDATE G_MAXUINT

typedef guint16 EchUnits;

typedef struct {
  guint site;
  guint8 level, group;
  EchUnits room;
  double price; /* 0 without a budget */
  gboolean exists;
} EchCandidate;

typedef struct {
  guint least[ECH_N_GROUPS], most[ECH_N_GROUPS];
} EchGroupCounts;

typedef struct {
  const EchProblem *problem;
  guint count;
  EchCandidate *at;              /* by group, then along a Hilbert curve */
  guint first[ECH_N_GROUPS + 2]; /* group g runs from first[g] up to first[g + 1] */
  EchGroupCounts counts;
  double budget; /* with its tolerance; INFINITY for none */
  double least_price[ECH_N_GROUPS];
  gsize n_bits; /* of a genome, which has a bit for each unit of room */
} EchCandidates;

EchCandidates *ech_candidates_new(const EchProblem *problem);
void ech_candidates_free(EchCandidates *candidates);

/* A plan with only the fixed candidates open. */
EchUnits *ech_candidates_new_units(const EchCandidates *candidates);
EchPlan *ech_candidates_make_plan(const EchCandidates *candidates, const EchUnits *units);
/* Takes what it can of any plan, whatever its counts. */
EchUnits *ech_candidates_read_plan(const EchCandidates *candidates, const EchPlan *plan);
/* The genome starts zeroed. */
void ech_candidates_encode(const EchCandidates *candidates, const EchUnits *units, guint64 *genome);
EchUnits *ech_candidates_decode(const EchCandidates *candidates, const guint64 *genome);

static inline guint ech_group_size(const EchCandidates *candidates, EchGroup group) {
  return candidates->first[group + 1] - candidates->first[group];
}

/* The least that the counts allow, from the front of each group. */
EchUnits *ech_candidates_new_least(const EchCandidates *candidates);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchCandidates, ech_candidates_free)
