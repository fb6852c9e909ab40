/* What is to be planned. A problem keeps the data of all kinds, so switching loses nothing. */
#pragma once

#include <echelon/costs.h>
#include <echelon/workforce.h>

G_BEGIN_DECLS

typedef enum {
  ECH_PROBLEM_COVERAGE,
  ECH_PROBLEM_SUPPLY,
  ECH_PROBLEM_WORKFORCE,
  ECH_N_PROBLEM_KINDS,
} EchProblemKind;

/* Radii are in the problem's unit. With one level only r1 and p count. */
typedef struct {
  guint n_levels;
  double r1, t1, r2;
  guint p, q; /* new facilities of level 1 and 2; existing ones come on top */
} EchCoverageRules;

#define ECH_ANY_COUNT (-1)

/* Index 0 is level 1, the source. */
typedef struct {
  guint n_levels;
  double rates[ECH_MAX_LEVELS]; /* of the leg that leaves the level, per weight and distance */
  int open[ECH_MAX_LEVELS];     /* new sites to open, besides existing ones, or ECH_ANY_COUNT */
} EchSupplyRules;

typedef struct EchProblem EchProblem;

/* Starts with empty tables on the globe and usable rules. */
EchProblem *ech_problem_new(EchProblemKind kind);
EchProblem *ech_problem_copy(const EchProblem *problem);
EchProblem *ech_problem_ref(const EchProblem *problem);
void ech_problem_unref(EchProblem *problem);
gboolean ech_problem_equal(const EchProblem *a, const EchProblem *b);

EchProblemKind ech_problem_get_kind(const EchProblem *problem);
void ech_problem_set_kind(EchProblem *problem, EchProblemKind kind);
/* "coverage", "supply" or "workforce". */
const char *ech_problem_kind_get_id(EchProblemKind kind);
gboolean ech_problem_kind_from_id(const char *id, EchProblemKind *kind);
const char *ech_problem_kind_get_title(EchProblemKind kind);
gboolean ech_problem_kind_maximises(EchProblemKind kind);

/* Never NULL: without a table of their own, the sites are the demand points. */
const EchPlaces *ech_problem_get_places(const EchProblem *problem, EchRole role);
/* NULL sites make the demand points the sites again. */
void ech_problem_set_places(EchProblem *problem, EchRole role, const EchPlaces *places);
gboolean ech_problem_has_own_sites(const EchProblem *problem);
EchSpace ech_problem_get_space(const EchProblem *problem);

/* NULL stands for straight lines. */
const EchCostTable *ech_problem_get_costs(const EchProblem *problem);
void ech_problem_set_costs(EchProblem *problem, const EchCostTable *costs);
EchUnit ech_problem_get_unit(const EchProblem *problem);

const EchCoverageRules *ech_problem_get_coverage(const EchProblem *problem);
void ech_problem_set_coverage(EchProblem *problem, const EchCoverageRules *rules);
const EchSupplyRules *ech_problem_get_supply(const EchProblem *problem);
void ech_problem_set_supply(EchProblem *problem, const EchSupplyRules *rules);
const EchWorkforce *ech_problem_get_workforce(const EchProblem *problem);
void ech_problem_set_workforce(EchProblem *problem, const EchWorkforce *workforce);

/* The levels of facility under the current kind; 0 for workforce. */
guint ech_problem_get_n_levels(const EchProblem *problem);
/* A plural such as "Clinics": the user's own, else a translated default. */
const char *ech_problem_get_level_name(const EchProblem *problem, guint level);
/* The user's own name, or NULL. */
const char *ech_problem_get_own_level_name(const EchProblem *problem, EchProblemKind kind,
                                           guint level);
void ech_problem_set_level_name(EchProblem *problem, EchProblemKind kind, guint level,
                                const char *name);

typedef enum { ECH_SLOT_BARRED, ECH_SLOT_FREE, ECH_SLOT_EXISTING } EchSlot;

/* What a site's status and level allow at one level; every solver asks here. With one level the
 * site's own level is ignored. A coverage site with no level may hold both, and exists at level 1;
 * a supply site with no level is on the last. */
EchSlot ech_problem_get_slot(const EchProblem *problem, guint site, guint level);
guint ech_problem_count_slots(const EchProblem *problem, guint level, EchSlot slot);

/* Whether the problem can be solved: an input, size or infeasibility error says why not. */
gboolean ech_problem_check(const EchProblem *problem, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchProblem, ech_problem_unref)

G_END_DECLS
