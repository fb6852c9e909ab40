/* The tables of a coverage or supply plan. */
#include "analysis/closures.h"
#include "analysis/loads.h"
#include "analysis/regions.h"
#include "analysis/studies.h"
#include "io/report/sheets.h"
#include "model/kinds/kinds.h"
#include "model/place-fields.h"
#include "model/result.h"
#include "model/rules.h"
#include "wording/labels.h"

#include <echelon/analysis.h>
#include <echelon/score.h>
#include <math.h>

#define RING_SIDES 96

typedef struct {
  const EchProblem *problem;
  const EchPlan *plan;
  const EchFacility *facilities;
  guint n_facilities;
  EchSpace space;
  gboolean covers;
  const EchClosures *closures; /* may be NULL */
} Source;

static Source source_of(const EchProblem *problem, const EchPlan *plan) {
  Source source = {problem, plan, .space = ech_problem_get_space(problem),
                   .covers = ech_problem_has_reach(problem)};
  source.facilities = ech_plan_get_facilities(plan, &source.n_facilities);
  return source;
}

static const EchPlace *site_of(const Source *source, int facility) {
  static const EchPlace none;
  return facility < 0 ? &none
                      : ech_places_get(ech_problem_get_places(source->problem, ECH_ROLE_SITES),
                                       source->facilities[facility].site);
}

static void put_distance(EchSheet *sheet, const Source *source, const char *name, double distance) {
  static const char *const endings[] = {
      [ECH_UNIT_PLAIN] = "", [ECH_UNIT_KM] = "_km", [ECH_UNIT_MINUTES] = "_min"};
  char column[32];
  g_snprintf(column, sizeof column, "%s%s", name, endings[ech_problem_get_unit(source->problem)]);
  ech_put_number(sheet, g_intern_string(column), round(distance * 1e6) / 1e6);
}

static void put_place(EchSheet *sheet, const Source *source, const EchPlace *place) {
  ech_put_text(sheet, "id", place->id);
  ech_put_text(sheet, "name", place->name);
  ech_put_text(sheet, "zone", place->zone);
  ech_put_point(sheet, place->at);
  if (source->space == ECH_SPACE_GLOBE) {
    ech_put_number(sheet, "lat", place->at.y);
    ech_put_number(sheet, "lon", place->at.x);
  } else if (source->space == ECH_SPACE_PLANE) {
    ech_put_number(sheet, "x", place->at.x);
    ech_put_number(sheet, "y", place->at.y);
  }
}

/* Last in a row, so that the earlier columns keep their places. */
static void put_fields_apart(EchSheet *sheet, const Source *source, EchRole role, guint index) {
  guint count;
  const EchPlaceField *fields = ech_place_fields(&count);
  for (const EchPlaceField *field = fields; field < fields + count; field++)
    if (field->offset == ECH_STORED_APART && field->field != ECH_FIELD_CAPACITY &&
        ech_place_field_applies(field, source->problem, role))
      ech_put_number(sheet, field->key,
                     ech_places_get_number(ech_problem_get_places(source->problem, role), index,
                                           field->field));
}

static void put_site(EchSheet *sheet, const Source *source, const EchPlace *site, guint level,
                     const char *status, const EchContribution *contribution, double covered) {
  put_place(sheet, source, site);
  ech_put_whole(sheet, "level", level);
  ech_put_text(sheet, "status", status);
  if (source->covers)
    ech_put_number(sheet, "covered", covered);
  else
    ech_put_number(sheet, "fixed_cost", site->fixed_cost);
  ech_put_number(sheet, "served", contribution->served);
  ech_put_number(sheet, "load", round(contribution->load * 1000) / 1000);
  ech_put_number(sheet, "loss_if_closed", contribution->loss);
  ech_put_text(sheet, "parent", site_of(source, contribution->parent)->id);
  ech_put_whole(sheet, "build_order", contribution->order ? (double)contribution->order : NAN);
  ech_put_number(sheet, "gain", contribution->order ? contribution->gain : NAN);

  ech_put_text(sheet, "parent_name", site_of(source, contribution->parent)->name);
}

static gboolean has_nameless_sites(const Source *source) {
  const EchPlaces *sites = ech_problem_get_places(source->problem, ECH_ROLE_SITES);
  for (guint site = 0; source->space == ECH_SPACE_GLOBE && site < ech_places_get_count(sites);
       site++)
    if (!*ech_places_get(sites, site)->name)
      return TRUE;
  return FALSE;
}

/* The open facilities, and then the closed ones. */
static GStrv label_sites(const Source *source) {
  g_autoptr(GArray) all = g_array_new(FALSE, FALSE, sizeof(EchFacility));
  g_array_append_vals(all, source->facilities, source->n_facilities);
  for (guint i = 0; source->closures && i < source->closures->count; i++)
    g_array_append_val(all, source->closures->list[i].facility);
  return ech_label_for_data_files(source->problem, (const EchFacility *)all->data, all->len);
}

/* `closure` is NULL for an open facility. */
static void put_changes(EchSheet *sheet, const Source *source, guint units,
                        const EchClosure *closure) {
  if (ech_problem_get_limit(source->problem, ECH_RULE_PER_SITE, 0) > 1)
    ech_put_whole(sheet, "units", units);
  if (!source->closures)
    return;
  ech_put_text(sheet, "moved_to", closure ? site_of(source, closure->moved_to)->id : NULL);
  ech_put_number(sheet, "travel_farther", closure ? closure->losers.farther : NAN);
  ech_put_number(sheet, "lose_cover", closure ? closure->losers.uncovered : NAN);
}

/* `capacity` is what the column of that name would give the site. `facility` is -1 for a closed
 * one. */
static void put_loads(EchSheet *sheet, const EchResult *result, int facility, const double *gains) {
  if (!result->flows)
    return;
  EchLoad loads[2] = {{NAN, NAN}, {NAN, NAN}};
  guint own = facility < 0 ? 0 : ech_result_get_loads(result, facility, loads) - 1;
  ech_put_number(sheet, "capacity", loads[own].capacity);
  ech_put_number(sheet, "used", loads[own].load);
  if (result->radii.n_levels == 2) {
    ech_put_number(sheet, "basic_capacity", loads[0].capacity);
    ech_put_number(sheet, "basic_used", loads[0].load);
  }
  ech_put_whole(sheet, "full",
                facility >= 0 && ech_facility_is_full(&result->facilities[facility]));
  ech_put_number(sheet, "room_gain", facility < 0 ? NAN : gains[facility]);
}

/* By facility: each covered person counts where they get the basic service. */
static double *count_covered(const Source *source) {
  g_autoptr(EchResult) result = ech_result_find(source->problem, source->plan);
  double *covered = g_new0(double, source->n_facilities + 1);
  guint count;
  const EchLeg *legs = ech_result_get_legs(result, &count);
  for (const EchLeg *leg = legs; leg < legs + count; leg++)
    if (leg->flow.role == ECH_ROLE_DEMAND && !leg->flow.advanced &&
        result->points[leg->flow.to].status == ECH_SERVED)
      covered[leg->flow.from] += leg->flow.amount;
  return covered;
}

static void add_sites(GPtrArray *sheets, const Source *source) {
  EchSheet *sheet = ech_sheets_add(sheets, "sites", ECH_SHEET_SHAPE_POINT);
  const EchPlaces *sites = ech_problem_get_places(source->problem, ECH_ROLE_SITES);
  g_autofree EchContribution *contributions =
      ech_contributions_compute(source->problem, source->plan);
  g_autofree double *covered = count_covered(source);
  g_auto(GStrv) labels = has_nameless_sites(source) ? label_sites(source) : NULL;
  g_autoptr(EchResult) result = ech_result_find(source->problem, source->plan);
  g_autofree double *gains = result->flows ? ech_find_room_gains(result) : NULL;
  const EchContribution none = {.loss = NAN, .parent = -1};
  for (guint i = 0; i < source->n_facilities; i++) {
    EchFacility facility = source->facilities[i];
    put_site(sheet, source, site_of(source, (int)i), facility.level,
             ech_facility_exists(source->problem, facility) ? "existing" : "new", &contributions[i],
             covered[i]);
    put_fields_apart(sheet, source, ECH_ROLE_SITES, facility.site);
    put_changes(sheet, source, ech_plan_get_units(source->plan, i), NULL);
    put_loads(sheet, result, (int)i, gains);
    if (labels)
      ech_put_taken_text(sheet, "label", g_strdup(labels[i]));
  }
  for (guint i = 0; source->closures && i < source->closures->count; i++) {
    const EchClosure *closure = &source->closures->list[i];
    put_site(sheet, source, ech_places_get(sites, closure->facility.site), closure->facility.level,
             "closed", &none, 0);
    put_fields_apart(sheet, source, ECH_ROLE_SITES, closure->facility.site);
    put_changes(sheet, source, 0, closure);
    put_loads(sheet, result, -1, gains);
    if (labels)
      ech_put_taken_text(sheet, "label", g_strdup(labels[source->n_facilities + i]));
  }
  if (ech_sheet_count_rows(sheet) == 0) {
    put_site(sheet, source, site_of(source, -1), 0, NULL, &none, 0);
    ech_sheet_clear_rows(sheet);
  }
}

static const char *get_status_id(const EchResult *result, guint point) {
  if (ech_result_count_turned_away(result, point) == 0)
    return ech_service_status_get_id(result->points[point].status);
  return ech_result_is_partly_served(result, point) ? "partly_served" : "turned_away";
}

static void add_demand(GPtrArray *sheets, const Source *source) {
  static const char *const losses[] = {
      [ECH_LOSS_TRAVELS_FARTHER] = "travels_farther", [ECH_LOSS_COVER] = "loses_cover"};
  EchSheet *sheet = ech_sheets_add(sheets, ECH_DEMAND_SHEET, ECH_SHEET_SHAPE_POINT);
  const EchPlaces *demand = ech_problem_get_places(source->problem, ECH_ROLE_DEMAND);
  gboolean two_services = source->covers && ech_problem_get_n_levels(source->problem) == 2;
  g_autoptr(EchResult) result = ech_result_find(source->problem, source->plan);
  g_autoptr(EchAccessStudy) study = ech_access_study_new(source->problem, source->plan);
  for (guint point = 0; point < ech_places_get_count(demand); point++) {
    const EchAccess *access = &study->points[point];
    put_place(sheet, source, ech_places_get(demand, point));
    ech_put_number(sheet, "weight", ech_places_get(demand, point)->weight);
    ech_put_text(sheet, "status", get_status_id(result, point));
    ech_put_text(sheet, "site", site_of(source, access->facility)->id);
    put_distance(sheet, source, "distance", access->distance);
    if (two_services) {
      ech_put_text(sheet, "advanced_site", site_of(source, access->advanced_facility)->id);
      put_distance(sheet, source, "advanced_distance", access->advanced_distance);
    }
    ech_put_whole(sheet, "beyond_reach", access->beyond_reach);
    ech_put_text(sheet, "site_name", site_of(source, access->facility)->name);
    if (two_services)
      ech_put_text(sheet, "advanced_site_name", site_of(source, access->advanced_facility)->name);
    put_fields_apart(sheet, source, ECH_ROLE_DEMAND, point);
    if (source->closures)
      ech_put_text(sheet, "loss", losses[source->closures->losses[point]]);
    if (result->flows)
      ech_put_number(sheet, "turned_away", ech_result_count_turned_away(result, point));
  }
}

static void put_ring(EchSheet *sheet, const Source *source, guint facility, const char *name,
                     double radius) {
  const EchPlace *site = site_of(source, (int)facility);
  ech_put_text(sheet, "site", site->id);
  ech_put_whole(sheet, "level", source->facilities[facility].level);
  ech_put_text(sheet, "ring", name);
  put_distance(sheet, source, "radius", radius);
  for (int corner = RING_SIDES; corner >= 0; corner--)
    ech_put_point(sheet, ech_travel(source->space, site->at,
                                    2 * G_PI * (corner % RING_SIDES) / RING_SIDES, radius));
}

static void add_rings(GPtrArray *sheets, const Source *source) {
  g_autoptr(EchResult) result = ech_result_find(source->problem, source->plan);
  const EchCoverageRules *rules = &result->radii;
  if (!(rules->r1 > 0) || isinf(rules->n_levels == 2 ? rules->r2 : rules->r1))
    return;
  EchSheet *sheet = ech_sheets_add(sheets, "rings", ECH_SHEET_SHAPE_AREA);
  for (guint i = 0; i < source->n_facilities; i++) {
    if (source->facilities[i].level == 1) {
      put_ring(sheet, source, i, "R1", rules->r1);
    } else {
      put_ring(sheet, source, i, "T1", rules->t1);
      put_ring(sheet, source, i, "R2", rules->r2);
    }
  }
}

static void put_line(EchSheet *sheet, const Source *source, const EchLeg *leg) {
  const EchFlow *flow = &leg->flow;
  const EchPlace *supplier = site_of(source, (int)flow->from);
  const EchPlace *target =
      flow->role == ECH_ROLE_SITES
          ? site_of(source, (int)flow->to)
          : ech_places_get(ech_problem_get_places(source->problem, ECH_ROLE_DEMAND), flow->to);
  guint level = source->facilities[flow->from].level;
  ech_put_text(sheet, "from", supplier->id);
  ech_put_text(sheet, "to", target->id);
  ech_put_whole(sheet, "level", level);
  ech_put_number(sheet, "flow", flow->amount);
  put_distance(sheet, source, "distance", leg->distance);
  if (source->covers)
    ech_put_text(sheet, "service", flow->advanced ? "advanced" : "basic");
  else
    ech_put_number(sheet, "cost",
                   flow->amount * leg->distance *
                       ech_problem_get_supply(source->problem)->rates[level - 1]);
  ech_put_point(sheet, supplier->at);
  ech_put_point(sheet, target->at);
}

static void add_lines(GPtrArray *sheets, const Source *source) {
  g_autoptr(EchResult) result = ech_result_find(source->problem, source->plan);
  EchSheet *sheet = ech_sheets_add(sheets, "supply_lines", ECH_SHEET_SHAPE_LINE);
  guint count;
  const EchLeg *legs = ech_result_get_legs(result, &count);
  for (guint i = 0; i < count; i++)
    put_line(sheet, source, &legs[i]);
}

/* The other sheets name one supplier in a row, which says all about a flow that is whole. */
static void add_split_flows(GPtrArray *sheets, const Source *source, const EchResult *result) {
  EchSheet *sheet = ech_sheets_add(sheets, ECH_SPLIT_FLOWS_SHEET, ECH_SHEET_SHAPE_LINE);
  if (result->n_facilities > 0 && result->n_points > 0)
    put_line(sheet, source, &(EchLeg){0});
  ech_sheet_clear_rows(sheet);
  for (guint i = 0; result->flows && i < result->flows->n_legs; i++)
    if (ech_result_is_split(result, &result->flows->legs[i]))
      put_line(sheet, source, &result->flows->legs[i]);
}

/* From each clinic to its hospital. */
static void add_referrals(GPtrArray *sheets, const Source *source) {
  if (ech_problem_get_n_levels(source->problem) < 2)
    return;
  g_autofree EchContribution *contributions =
      ech_contributions_compute(source->problem, source->plan);
  EchSheet *sheet = NULL;
  for (guint i = 0; i < source->n_facilities; i++) {
    if (contributions[i].parent < 0)
      continue;
    const EchPlace *from = site_of(source, (int)i), *to = site_of(source, contributions[i].parent);
    sheet = sheet ? sheet : ech_sheets_add(sheets, "referral_lines", ECH_SHEET_SHAPE_LINE);
    ech_put_text(sheet, "from", from->id);
    ech_put_text(sheet, "to", to->id);
    ech_put_text(sheet, "from_name", from->name);
    ech_put_text(sheet, "to_name", to->name);
    ech_put_point(sheet, from->at);
    ech_put_point(sheet, to->at);
  }
}

static void add_catchments(GPtrArray *sheets, const Source *source, gboolean advanced) {
  const EchPlaces *demand = ech_problem_get_places(source->problem, ECH_ROLE_DEMAND);
  g_autoptr(EchResult) result = ech_result_find(source->problem, source->plan);
  g_autofree int *served_by = g_new(int, result->n_points);
  g_autofree double *people = g_new0(double, source->n_facilities);
  for (guint i = 0; i < result->n_points; i++)
    served_by[i] = (advanced ? result->points[i].advanced : result->points[i].basic).facility;
  guint n_legs;
  const EchLeg *legs = ech_result_get_legs(result, &n_legs);
  for (const EchLeg *leg = legs; leg < legs + n_legs; leg++)
    if (leg->flow.role == ECH_ROLE_DEMAND && leg->flow.advanced == advanced)
      people[leg->flow.from] += leg->flow.amount;
  g_autoptr(GPtrArray) regions =
      ech_regions_new(demand, served_by, source->n_facilities, ECH_OUTLINE_OWN);
  EchSheet *sheet = NULL;
  for (guint i = 0; i < source->n_facilities; i++) {
    GPtrArray *region = regions->pdata[i];
    if (region->len == 0)
      continue;
    if (!sheet)
      sheet = ech_sheets_add(sheets, advanced ? "advanced_catchments" : "catchments",
                             ECH_SHEET_SHAPE_OUTLINES);
    ech_put_text(sheet, "site", site_of(source, (int)i)->id);
    ech_put_text(sheet, "site_name", site_of(source, (int)i)->name);
    ech_put_whole(sheet, "level", source->facilities[i].level);
    ech_put_number(sheet, "weight", people[i]);
    ech_put_outlines(sheet, g_ptr_array_ref(region));
  }
}

/* The rows of the demand that have outlines, once more. */
static void add_areas(GPtrArray *sheets, const Source *source) {
  const EchPlaces *demand = ech_problem_get_places(source->problem, ECH_ROLE_DEMAND);
  if (!ech_places_have_outlines(demand, ECH_OUTLINE_OWN))
    return;
  g_autoptr(GPtrArray) own = ech_sheets_new();
  add_demand(own, source);
  const EchSheet *points = own->pdata[0];
  EchSheet *sheet = ech_sheets_add(sheets, "areas", ECH_SHEET_SHAPE_OUTLINES);
  guint width = points->columns->len;
  g_array_append_vals(sheet->columns, points->columns->data, width);
  for (guint i = 0; i < ech_places_get_count(demand); i++) {
    const EchOutline *outline = ech_places_get_outline(demand, i, ECH_OUTLINE_OWN);
    if (!outline)
      continue;
    GPtrArray *outlines = ech_outlines_new();
    g_ptr_array_add(outlines, ech_outline_ref(outline));
    g_array_append_vals(sheet->cells, &g_array_index(points->cells, EchCell, (gsize)i * width),
                        width);
    ech_put_outlines(sheet, outlines);
  }
}

static void add_zones(GPtrArray *sheets, const Source *source) {
  const EchPlaces *demand = ech_problem_get_places(source->problem, ECH_ROLE_DEMAND);
  if (!ech_places_have_outlines(demand, ECH_OUTLINE_ZONE))
    return;
  g_autoptr(EchResult) result = ech_result_find(source->problem, source->plan);
  g_autoptr(GPtrArray) names = g_ptr_array_new();
  g_autofree int *zones = ech_number_zones(demand, names);
  g_autoptr(GPtrArray) regions = ech_regions_new(demand, zones, names->len, ECH_OUTLINE_ZONE);
  g_autofree double *total = g_new0(double, names->len), *served = g_new0(double, names->len);
  for (guint i = 0; i < result->n_points; i++) {
    if (zones[i] < 0)
      continue;
    total[zones[i]] += ech_places_get(demand, i)->weight;
    served[zones[i]] += ech_result_count_covered(result, i);
  }
  EchSheet *sheet = ech_sheets_add(sheets, "zones", ECH_SHEET_SHAPE_OUTLINES);
  for (guint zone = 0; zone < names->len; zone++) {
    ech_put_text(sheet, "zone", names->pdata[zone]);
    ech_put_number(sheet, "weight", total[zone]);
    ech_put_number(sheet, "served", served[zone]);
    ech_put_outlines(sheet, g_ptr_array_ref(regions->pdata[zone]));
  }
}

GPtrArray *ech_site_sheets_new(const EchProblem *problem, const EchPlan *plan) {
  Source source = source_of(problem, plan);
  g_autoptr(EchResult) result = ech_result_find(problem, plan);
  g_autoptr(EchClosures) closures = ech_closures_new(result);
  source.closures = closures;
  GPtrArray *sheets = ech_sheets_new();
  add_sites(sheets, &source);
  add_demand(sheets, &source);
  add_split_flows(sheets, &source, result);
  return sheets;
}

void ech_sheets_add_shapes(GPtrArray *sheets, const EchProblem *problem, const EchPlan *plan) {
  Source source = source_of(problem, plan);
  if (!source.covers)
    add_lines(sheets, &source);
  else if (!ech_problem_get_costs(problem))
    add_rings(sheets, &source);
  if (source.covers)
    add_referrals(sheets, &source);
  add_catchments(sheets, &source, FALSE);
  if (source.covers && ech_problem_get_n_levels(problem) == 2)
    add_catchments(sheets, &source, TRUE);
  add_areas(sheets, &source);
  add_zones(sheets, &source);
}
