#include "edit/merge.h"

#include "edit/candidates.h"
#include "edit/join.h"
#include "edit/purpose.h"
#include "model/data-notes.h"
#include "model/kinds/kinds.h"
#include "wording/describe.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define SAMPLED_PLACES 2000
/* Sites are distant when they all lie this many times farther out than any demand. */
#define DISTANT_REGIONS 3

static EchRole get_role(const EchImport *import) { return (EchRole)ech_import_get_kind(import); }

static gboolean clashes(const EchPlaces *present, const EchPlaces *incoming) {
  return ech_places_get_count(present) > 0 &&
         ech_places_get_space(present) != ech_places_get_space(incoming);
}

gboolean ech_import_can_add(const EchImport *import, const EchProblem *problem) {
  const EchPlaces *incoming = ech_import_get_places(import);
  if (!incoming)
    return FALSE;
  const EchPlaces *present = ech_problem_get_places(problem, get_role(import));
  return ech_places_get_count(present) > 0 && !clashes(present, incoming);
}

gboolean ech_import_prefers_adding(const EchImport *import, const EchProblem *problem) {
  if (!ech_import_can_add(import, problem) || get_role(import) != ECH_ROLE_SITES)
    return FALSE;
  const EchPlaces *sites = ech_import_get_places(import);
  for (guint i = 0; i < ech_places_get_count(sites); i++)
    if (ech_places_get(sites, i)->status == ECH_SITE_CANDIDATE)
      return FALSE;
  return TRUE;
}

const char *ech_import_find_conflict(const EchImport *import, const EchProblem *problem) {
  const EchPlaces *incoming = ech_import_get_places(import);
  if (!incoming || get_role(import) != ECH_ROLE_SITES ||
      !clashes(ech_problem_get_places(problem, ECH_ROLE_DEMAND), incoming))
    return NULL;
  return ech_places_get_space(incoming) == ECH_SPACE_PLANE
             ? _("These sites are on a plane, but the project is not. Give their coordinate "
                 "system.")
             : _("These sites are on the globe, but the project’s demand is not.");
}

typedef struct {
  double value, weight;
} Weighted;

static int compare_weighted(gconstpointer a, gconstpointer b) {
  double left = ((const Weighted *)a)->value, right = ((const Weighted *)b)->value;
  return (left > right) - (left < right);
}

static double get_x(EchSpace space, EchPoint point, EchPoint centre) { return point.x; }

static double get_y(EchSpace space, EchPoint point, EchPoint centre) { return point.y; }

/* The value of a measure below which this share of the demand lies. */
static double find_quantile(const EchPlaces *demand,
                            double (*measure)(EchSpace, EchPoint, EchPoint), EchPoint centre,
                            double share) {
  g_autoptr(GArray) sample = g_array_new(FALSE, FALSE, sizeof(Weighted));
  guint count = ech_places_get_count(demand);
  double total = 0;
  for (guint i = 0; i < count; i += count / SAMPLED_PLACES + 1) {
    const EchPlace *place = ech_places_get(demand, i);
    /* The root keeps one large city from standing for the whole region. */
    Weighted item = {measure(ech_places_get_space(demand), place->at, centre),
                     sqrt(place->weight + 1)};
    g_array_append_val(sample, item);
    total += item.weight;
  }
  g_array_sort(sample, compare_weighted);
  const Weighted *item = (const Weighted *)sample->data, *last = item + sample->len - 1;
  for (double below = item->weight; below < share * total && item < last; below += item->weight)
    item++;
  return item->value;
}

static EchPoint find_centre(const EchPlaces *demand) {
  return (EchPoint){find_quantile(demand, get_x, (EchPoint){0}, 0.5),
                    find_quantile(demand, get_y, (EchPoint){0}, 0.5)};
}

/* As when the wrong zone was chosen, or latitude and longitude are swapped. */
static void remark_on_distant_sites(const EchProblem *problem, const EchPlaces *sites,
                                    gboolean miles, GPtrArray *remarks) {
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  if (!ech_problem_has_reach(problem) || ech_places_get_count(sites) == 0 ||
      ech_places_get_count(demand) < 2 || ech_places_get_space(demand) != ECH_SPACE_GLOBE)
    return;
  EchPoint centre = find_centre(demand);
  double nearest = find_quantile(sites, ech_distance, centre, 0);
  if (nearest <= DISTANT_REGIONS * find_quantile(demand, ech_distance, centre, 1))
    return;
  g_autofree char *distance = ech_format_distance(nearest, ECH_UNIT_KM, miles);
  g_ptr_array_add(remarks,
                  g_strdup_printf(_("These sites lie %s or more from the middle of the project’s "
                                    "demand. Check that the two belong together."),
                                  distance));
}

/* Only a supply network has fixed costs, and its sites say how many levels it has. */
static void follow_sites(EchProblem *problem, const EchPlaces *sites, gboolean is_new) {
  EchSupplyRules rules = *ech_problem_get_supply(problem);
  guint n_levels = 0;
  gboolean has_costs = FALSE;
  for (guint i = 0; i < ech_places_get_count(sites); i++) {
    n_levels = MAX(n_levels, ech_places_get(sites, i)->level);
    has_costs |= ech_places_get(sites, i)->fixed_cost > 0;
  }
  rules.n_levels = n_levels ? n_levels : rules.n_levels;
  ech_problem_set_supply(problem, &rules);
  if (has_costs && is_new)
    ech_problem_set_kind(problem, ECH_PROBLEM_SUPPLY);
}

/* A plan is only the best among the candidates that are left, which its report must say. */
static void offer_sites(EchProblem *problem, GPtrArray *remarks) {
  if (!ech_offer_demand_as_sites(problem, remarks))
    return;
  g_autoptr(EchDataNotes) notes =
      ech_data_notes_copy_without(ech_problem_get_notes(problem), ECH_N_NOTE_SUBJECTS);
  ech_data_notes_add(notes, &(EchDataNote){ECH_ABOUT_SITES, ECH_NOTE_DOUBT, .weight = NAN,
                                           .text = remarks->pdata[remarks->len - 1]});
  ech_problem_set_notes(problem, notes);
}

static void merge_places(EchProblem *problem, EchRole role, const EchPlaces *incoming, gboolean add,
                         gboolean miles, GPtrArray *remarks) {
  gboolean is_new = ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_DEMAND)) == 0;
  if (role == ECH_ROLE_DEMAND &&
      clashes(ech_problem_get_places(problem, ECH_ROLE_SITES), incoming)) {
    if (ech_problem_has_own_sites(problem))
      g_ptr_array_add(remarks, g_strdup(_("The project’s sites will go, as their coordinates are "
                                          "of another kind than this table’s.")));
    ech_problem_set_places(problem, ECH_ROLE_SITES, NULL);
    ech_problem_set_costs(problem, NULL);
    g_autoptr(EchDataNotes) notes =
        ech_data_notes_copy_without(ech_problem_get_notes(problem), ECH_ABOUT_SITES);
    ech_problem_set_notes(problem, notes);
    is_new = TRUE;
  }
  g_autoptr(EchPlaces) places =
      add ? ech_places_join(ech_problem_get_places(problem, role), incoming, remarks)
          : ech_places_ref(incoming);
  ech_problem_set_places(problem, role, places);
  if (!ech_problem_has_places(problem))
    ech_problem_set_kind(problem, ECH_PROBLEM_COVERAGE);
  if (role == ECH_ROLE_SITES)
    follow_sites(problem, places, is_new);
  /* A matrix has no costs from places that it never named as sites. */
  const EchCostTable *costs = ech_problem_get_costs(problem);
  if (ech_problem_has_reach(problem) &&
      !(costs && ech_cost_table_get_origin(costs)->source == ECH_COSTS_MATRIX))
    offer_sites(problem, remarks);
  if (role == ECH_ROLE_DEMAND && is_new && ech_places_get_count(places) > 0)
    ech_suggest_rules(problem, miles);
  if (role == ECH_ROLE_SITES)
    remark_on_distant_sites(problem, incoming, miles, remarks);

  /* Sites that come before the demand may yet gain candidates from it. */
  if (ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_DEMAND)) > 0)
    ech_fit_rules_to_sites(problem, remarks);
}

EchProblem *ech_import_merge(const EchImport *import, const EchPlaces *places,
                             const EchProblem *problem, gboolean add, gboolean miles,
                             GPtrArray *remarks) {
  EchProblem *merged = ech_problem_copy(problem);
  ech_import_store_notes(import, merged, add);
  if (places) {
    merge_places(merged, get_role(import), places, add, miles, remarks);
  } else {
    ech_problem_set_workforce(merged, ech_import_get_workforce(import));
    ech_problem_set_kind(merged, ECH_PROBLEM_WORKFORCE);
  }
  return merged;
}
