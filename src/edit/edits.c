#include "edit/edits.h"

#include "base/errors.h"
#include "base/format.h"
#include "model/limits.h"
#include "model/space/spatial-index.h"
#include "wording/labels.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#define KM_PER_DEGREE (ECH_EARTH_RADIUS_KM * G_PI / 180)

/* Places */

static const EchPlace *get_place(const EchProblem *problem, EchRole role, guint index) {
  return ech_places_get(ech_problem_get_places(problem, role), index);
}

static EchPlaces *copy_places(const EchProblem *problem, EchRole role) {
  return ech_places_copy(ech_problem_get_places(problem, role));
}

static EchPoint on_the_map(const EchProblem *problem, EchPoint point) {
  if (ech_problem_get_space(problem) != ECH_SPACE_GLOBE)
    return point;
  return (EchPoint){remainder(point.x, 360), CLAMP(point.y, -90, 90)};
}

void ech_edit_move(EchProblem *problem, EchRole role, const guint *indices, const EchPoint *to,
                   guint count) {
  if (count == 0)
    return;
  g_autoptr(EchPlaces) places = copy_places(problem, role);
  for (guint i = 0; i < count; i++) {
    EchPlace place = *get_place(problem, role, indices[i]);
    place.at = on_the_map(problem, to[i]);
    ech_places_set(places, indices[i], &place);
  }
  ech_problem_set_places(problem, role, places);
}

/* A new site that cost nothing would always be opened, so it costs what its like do. */
static double typical_fixed_cost(const EchProblem *problem, guint level) {
  const EchPlaces *sites = ech_problem_get_places(problem, ECH_ROLE_SITES);
  double sum = 0;
  guint count = 0;
  for (guint i = 0; i < ech_places_get_count(sites); i++) {
    if (level && ech_problem_get_slot(problem, i, level) == ECH_SLOT_BARRED)
      continue;
    sum += ech_places_get(sites, i)->fixed_cost;
    count++;
  }
  return count ? round(sum / count) : 0;
}

guint ech_edit_add(EchProblem *problem, EchRole role, EchPoint at, guint level) {
  const EchPlaces *old = ech_problem_get_places(problem, role);
  guint count = ech_places_get_count(old);
  g_autofree char *id = ech_places_dup_free_id(old, role == ECH_ROLE_SITES ? "S" : "D");
  EchPlace place = {.id = id, .at = on_the_map(problem, at), .weight = 1};
  if (role == ECH_ROLE_SITES) {
    place.level = level;
    place.fixed_cost = typical_fixed_cost(problem, level);
  } else {
    place.weight = count ? ceil(ech_places_total_weight(old) / count) : 1000;
  }

  g_autoptr(EchPlaces) places = ech_places_copy(old);
  ech_places_append(places, &place);
  ech_problem_set_places(problem, role, places);
  return count;
}

void ech_edit_delete(EchProblem *problem, EchRole role, const guint *indices, guint count) {
  if (count == 0)
    return;
  g_autoptr(EchPlaces) places = copy_places(problem, role);
  ech_places_remove(places, indices, count);
  ech_problem_set_places(problem, role, places);
}

/* NULL leaves that property as it is. */
static void mark_sites(EchProblem *problem, const guint *indices, guint count,
                       const EchSiteStatus *status, const guint *level) {
  const EchPlaces *old = ech_problem_get_places(problem, ECH_ROLE_SITES);
  g_autoptr(EchPlaces) sites = ech_places_copy(old);
  for (guint i = 0; i < count; i++) {
    EchPlace site = *ech_places_get(old, indices[i]);
    site.status = status ? *status : site.status;
    site.level = level ? *level : site.level;
    ech_places_set(sites, indices[i], &site);
  }
  if (!ech_places_equal(sites, old))
    ech_problem_set_places(problem, ECH_ROLE_SITES, sites);
}

void ech_edit_set_status(EchProblem *problem, const guint *sites, guint count,
                         EchSiteStatus status) {
  mark_sites(problem, sites, count, &status, NULL);
}

void ech_edit_set_level(EchProblem *problem, const guint *sites, guint count, guint level) {
  mark_sites(problem, sites, count, NULL, &level);
}

void ech_edit_set_radius(EchProblem *problem, guint ring, double radius) {
  EchCoverageRules rules = *ech_problem_get_coverage(problem);
  double *radii[] = {&rules.r1, &rules.t1, &rules.r2};
  for (guint i = 0; i < G_N_ELEMENTS(radii); i++)
    if (i == ring || (i<ring && * radii[i]> radius) || (i > ring && *radii[i] < radius))
      *radii[i] = radius;
  ech_problem_set_coverage(problem, &rules);
}

/* Candidates */

static EchPlaces *sites_to_keep(const EchProblem *problem, guint level) {
  const EchPlaces *old = ech_problem_get_places(problem, ECH_ROLE_SITES);
  EchPlaces *kept = ech_places_new(ech_problem_get_space(problem));
  for (guint i = 0; i < ech_places_get_count(old); i++) {
    const EchPlace *site = ech_places_get(old, i);
    if (site->status != ECH_SITE_CANDIDATE ||
        (level && ech_problem_get_slot(problem, i, level) == ECH_SLOT_BARRED))
      ech_places_append_from(kept, old, i, NULL);
  }
  return kept;
}

/* Appends a site, under another id if a kept site has its own. A kept site on the same spot that
 * speaks for the same level makes it needless. */
static void append_candidate(EchPlaces *sites, const EchPlaces *kept, EchPlace site) {
  g_autofree char *id = g_strdup(site.id);
  for (int twin; (twin = ech_places_find(kept, id)) >= 0;) {
    const EchPlace *other = ech_places_get(kept, twin);
    if (other->at.x == site.at.x && other->at.y == site.at.y &&
        (other->status != ECH_SITE_CANDIDATE || other->level == site.level))
      return;
    g_autofree char *taken = id;
    id = g_strconcat(taken, "′", NULL);
  }
  site.id = id;
  ech_places_append(sites, &site);
}

static int compare_largest_first(gconstpointer a, gconstpointer b, gpointer demand) {
  double left = ech_places_get(demand, *(const guint *)a)->weight;
  double right = ech_places_get(demand, *(const guint *)b)->weight;
  return (left < right) - (left > right);
}

void ech_edit_sites_from_demand(EchProblem *problem, guint count, guint level) {
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  guint n_demand = ech_places_get_count(demand);
  g_autofree guint *order = g_new(guint, n_demand);
  for (guint i = 0; i < n_demand; i++)
    order[i] = i;
  if (count < n_demand)
    g_qsort_with_data(order, n_demand, sizeof *order, compare_largest_first, (gpointer)demand);

  g_autoptr(EchPlaces) kept = sites_to_keep(problem, level);
  g_autoptr(EchPlaces) sites = ech_places_copy(kept);
  double fixed_cost = typical_fixed_cost(problem, level);
  for (guint i = 0; i < MIN(count, n_demand); i++) {
    EchPlace site = *ech_places_get(demand, order[i]);
    site.level = level;
    site.status = ECH_SITE_CANDIDATE;
    site.fixed_cost = fixed_cost;
    append_candidate(sites, kept, site);
  }
  ech_problem_set_places(problem, ECH_ROLE_SITES, sites);
}

/* The grid's nodes with demand nearby, row by row; FALSE once they are too many. */
static gboolean lay_grid(const EchPlaces *demand, EchBox box, double spacing, GArray *nodes) {
  gboolean globe = ech_places_get_space(demand) == ECH_SPACE_GLOBE;
  double step = globe ? spacing / KM_PER_DEGREE : spacing;
  double width = box.east - box.west + (box.east < box.west ? 360 : 0);
  double n_rows = ceil((box.north - box.south) / step) + 1;
  if (n_rows * (width / step + 1) > 20.0 * ECH_MAX_GRID_SITES)
    return FALSE;

  const EchSpatialIndex *index = ech_places_get_index(demand);
  for (guint row = 0; row < n_rows && nodes->len <= ECH_MAX_GRID_SITES; row++) {
    double y = (box.south + box.north) / 2 + (row - (n_rows - 1) / 2) * step;
    if (globe && fabs(y) >= 90)
      continue;
    double across = globe ? step / cos(y * G_PI / 180) : step;
    guint n_columns = ceil(width / across) + 1;
    for (guint column = 0; column < n_columns; column++) {
      EchPoint node = {box.west + width / 2 + (column - (n_columns - 1) / 2.0) * across, y};
      if (ech_spatial_index_nearest(index, node).cost <= spacing)
        g_array_append_val(nodes, node);
    }
  }
  return nodes->len <= ECH_MAX_GRID_SITES;
}

gboolean ech_edit_sites_on_grid(EchProblem *problem, double spacing, guint level, GError **error) {
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  EchBox box;
  if (!(spacing > 0) || !ech_places_bounds(demand, &box))
    return ech_fail(error, ECH_ERROR_INPUT,
                    _("A grid needs demand points on the map and a spacing above zero."));
  g_autoptr(GArray) nodes = g_array_new(FALSE, FALSE, sizeof(EchPoint));
  if (!lay_grid(demand, box, spacing, nodes)) {
    g_autofree char *limit = ech_format_number(ECH_MAX_GRID_SITES, 0);
    return ech_fail(
        error, ECH_ERROR_TOO_LARGE,
        _("This grid is too fine: at most %s sites can be made. Choose a wider spacing."), limit);
  }

  g_autoptr(EchPlaces) kept = sites_to_keep(problem, level);
  g_autoptr(EchPlaces) sites = ech_places_copy(kept);
  EchPlace site = {.weight = 1, .level = level, .fixed_cost = typical_fixed_cost(problem, level)};
  for (guint i = 0; i < nodes->len; i++) {
    g_autofree char *id = g_strdup_printf("G%u", i + 1);
    site.id = id;
    site.at = on_the_map(problem, g_array_index(nodes, EchPoint, i));
    append_candidate(sites, kept, site);
  }
  ech_problem_set_places(problem, ECH_ROLE_SITES, sites);
  return TRUE;
}

/* Facilities */

static guint count_units(const EchPlan *plan, guint site, guint level) {
  int index = ech_plan_find(plan, site, level);
  return index < 0 ? 0 : ech_plan_get_units(plan, index);
}

/* A town that is too small does not bar a site: the planner may want to see what it would give. */
static gboolean is_vacant(const EchPlan *plan, const EchProblem *problem, guint site, guint level) {
  guint units = count_units(plan, site, level);
  EchSlot slot = ech_problem_get_slot(problem, site, level);
  return slot != ECH_SLOT_BARRED &&
         (units == 0 ||
          units < ech_problem_count_room(problem, site, level) + (slot == ECH_SLOT_EXISTING));
}

static const char *label_of(const EchProblem *problem, guint site) {
  return ech_label_place(ech_problem_get_places(problem, ECH_ROLE_SITES), site);
}

gboolean ech_edit_open(EchPlan *plan, const EchProblem *problem, EchFacility facility,
                       GError **error) {
  if (!is_vacant(plan, problem, facility.site, facility.level))
    return ech_fail(error, ECH_ERROR_INPUT,
                    _("“%s” is excluded, limited to another level or already open."),
                    label_of(problem, facility.site));
  ech_plan_set_units(plan, facility.site, facility.level,
                     count_units(plan, facility.site, facility.level) + 1);
  return TRUE;
}

gboolean ech_edit_close(EchPlan *plan, const EchProblem *problem, EchFacility facility,
                        GError **error) {
  guint units = count_units(plan, facility.site, facility.level);
  if (units <= 1 &&
      ech_problem_get_slot(problem, facility.site, facility.level) == ECH_SLOT_EXISTING &&
      !ech_problem_may_close(problem, facility.site, facility.level))
    return ech_fail(
        error, ECH_ERROR_INPUT,
        get_place(problem, ECH_ROLE_SITES, facility.site)->status == ECH_SITE_KEPT
            ? _("“%s” is kept open. Mark it as existing first.")
            : _("“%s” is an existing site, so it stays open. Make it a candidate first."),
        label_of(problem, facility.site));
  ech_plan_set_units(plan, facility.site, facility.level, MAX(units, 1) - 1);
  return TRUE;
}

gboolean ech_edit_relocate(EchPlan *plan, const EchProblem *problem, EchFacility facility,
                           guint to_site, GError **error) {
  if (to_site == facility.site)
    return TRUE;
  guint units = count_units(plan, facility.site, facility.level);
  if (!ech_edit_close(plan, problem, facility, error))
    return FALSE;
  if (ech_edit_open(plan, problem, (EchFacility){to_site, facility.level}, error))
    return TRUE;
  ech_plan_set_units(plan, facility.site, facility.level, units);
  return FALSE;
}

guint ech_edit_nearest_host(const EchPlan *plan, const EchProblem *problem, EchFacility facility,
                            EchPoint point) {
  const EchPlaces *sites = ech_problem_get_places(problem, ECH_ROLE_SITES);
  const EchSpatialIndex *index = ech_places_get_index(sites);
  EchPoint home = ech_places_get(sites, facility.site)->at;
  EchCost best = {facility.site, ech_distance(ech_places_get_space(sites), home, point)};

  /* Widening circles keep the search small when the pointer is far from home. */
  g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(EchCost));
  double farthest = best.cost;
  for (int halvings = 6; halvings >= 0 && best.to == facility.site; halvings--) {
    g_array_set_size(found, 0);
    ech_spatial_index_within(index, point, ldexp(farthest, -halvings), found);
    for (guint i = 0; i < found->len; i++) {
      EchCost site = g_array_index(found, EchCost, i);
      if (site.cost < best.cost && is_vacant(plan, problem, site.to, facility.level))
        best = site;
    }
  }
  return best.to;
}
