#include "app/map/place-text.h"

#include "app/settings.h"
#include "edit/edits.h"
#include "model/capacity.h"
#include "model/limits.h"
#include "model/rules.h"
#include "wording/capacity.h"
#include "wording/describe.h"
#include "wording/labels.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MAX_PARTS 8

static const EchPlace *get_place(const EchPlanView *shown, EchRole role, guint index) {
  return ech_places_get(ech_problem_get_places(shown->problem, role), index);
}

static const char *label_of(const EchPlanView *shown, EchRole role, guint index) {
  return ech_label_place(ech_problem_get_places(shown->problem, role), index);
}

EchPointText ech_describe_point(const EchPlanView *shown, guint point) {
  const EchPointResult *result = &shown->result->points[point];
  EchTrip trip = result->basic.facility >= 0 ? result->basic : result->advanced;
  return (EchPointText){
      ech_point_get_verdict(shown->result, point),
      trip.facility < 0 ? NULL
                        : label_of(shown, ECH_ROLE_SITES, shown->result->open[trip.facility].site),
      trip.distance};
}

char *ech_describe_opened(const EchPlanView *shown, guint site) {
  GString *names = g_string_new(NULL);
  for (guint level = 1; level <= ech_problem_get_n_levels(shown->problem); level++) {
    int facility = ech_plan_find(shown->result->plan, site, level);
    const char *name = ech_problem_get_level_name(shown->problem, level),
               *comma = names->len ? ", " : "";
    guint units = facility < 0 ? 0 : ech_plan_get_units(shown->result->plan, facility);
    if (units > 1) {
      g_string_append_printf(names, "%s%s × %u", comma, name, units);
    } else if (units == 1) {
      g_string_append_printf(names, "%s%s", comma, name);
    } else if (ech_problem_get_slot(shown->problem, site, level) == ECH_SLOT_EXISTING) {
      g_string_append(names, comma);
      /* Translators: %s is the name of a level, such as "Clinics". */
      g_string_append_printf(names, _("%s: closes"), name);
    }
  }
  return g_string_free(names, FALSE);
}

double ech_count_served_at(const EchPlanView *shown, guint site) {
  gboolean open = FALSE;
  double basic = 0, advanced = 0;
  for (guint level = 1; level <= ech_problem_get_n_levels(shown->problem); level++) {
    int facility = ech_plan_find(shown->result->plan, site, level);
    if (facility < 0)
      continue;
    open = TRUE;
    if (shown->result->costs)
      return shown->result->facilities[facility].served;
    basic += shown->result->facilities[facility].basic;
    advanced += shown->result->facilities[facility].advanced;
  }
  /* Many come for both services, and must not count twice. */
  return open ? fmax(basic, advanced) : NAN;
}

char *ech_describe_distance(const EchPlanView *shown, double distance) {
  return ech_format_distance(distance, ech_problem_get_unit(shown->problem), shown->miles);
}

G_GNUC_PRINTF(2, 3) static void add_line(GString *text, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  if (text->len)
    g_string_append_c(text, '\n');
  g_string_append_vprintf(text, format, arguments);
  va_end(arguments);
}

/* Returns FALSE for a point that capacities leave whole. */
static gboolean describe_parts(const EchPlanView *shown, guint point, GString *text) {
  const EchResult *result = shown->result;
  if (!result->flows)
    return FALSE;
  const EchLeg *first = result->flows->legs + result->flows->first_leg[point];
  const EchLeg *end = result->flows->legs + result->flows->first_leg[point + 1];
  if (first == end || !ech_result_is_split(result, first))
    return FALSE;
  for (const EchLeg *leg = first; leg < end && leg - first < MAX_PARTS && !leg->flow.advanced;
       leg++) {
    g_autofree char *amount = ech_format_weight(leg->flow.amount);
    g_autofree char *distance = ech_describe_distance(shown, leg->distance);
    /* Translators: as in "30,000 (8 km from Niš)". */
    add_line(text, _("%s (%s from %s)"), amount, distance,
             label_of(shown, ECH_ROLE_SITES, result->open[leg->flow.from].site));
  }
  if (end - first > MAX_PARTS && !first[MAX_PARTS].flow.advanced)
    add_line(text, "…");
  g_autofree char *rest = ech_format_weight(ech_result_count_turned_away(result, point));
  if (ech_result_count_turned_away(result, point) > 0)
    add_line(text, "%s: %s", ech_turned_away_title(shown->problem), rest);
  return TRUE;
}

static void describe_loads(const EchPlanView *shown, guint site, GString *text) {
  for (guint level = 1; level <= ech_problem_get_n_levels(shown->problem); level++) {
    int facility = ech_plan_find(shown->result->plan, site, level);
    g_autofree char *loads = facility < 0 ? NULL : ech_describe_loads(shown->result, facility);
    if (loads)
      add_line(text, "%s: %s",
               ech_facility_is_full(&shown->result->facilities[facility])
                   ? C_("of a site", "Full")
                   : ech_weight_title(shown->problem, ECH_WEIGHT_SERVED),
               loads);
  }
}

static void describe_demand(const EchPlanView *shown, guint point, GString *text) {
  g_autofree char *people = ech_format_weight(get_place(shown, ECH_ROLE_DEMAND, point)->weight);
  add_line(text, "%s: %s",
           ech_place_field_get_title(ech_place_field_get(ECH_FIELD_WEIGHT), shown->problem),
           people);
  if (!shown->result || describe_parts(shown, point, text))
    return;
  EchPointText demand = ech_describe_point(shown, point);
  if (!demand.site || demand.distance == 0) {
    add_line(text, "%s", demand.verdict);
    return;
  }
  g_autofree char *distance = ech_describe_distance(shown, demand.distance);
  /* Translators: as in "Covered (8 km from Niš)". */
  add_line(text, _("%s (%s from %s)"), demand.verdict, distance, demand.site);
}

static void describe_site(const EchPlanView *shown, guint index, GString *text) {
  static const char *const kinds[] = {N_("Candidate site"), N_("Existing site"),
                                      N_("Excluded site"), N_("Existing site, kept open")};
  const EchPlace *site = get_place(shown, ECH_ROLE_SITES, index);
  guint n_levels = ech_problem_get_n_levels(shown->problem);
  double served = shown->result ? ech_count_served_at(shown, index) : NAN;
  if (!isnan(served)) {
    g_autofree char *levels = ech_describe_opened(shown, index);
    g_autofree char *people = ech_format_weight(served);
    add_line(text, ech_site_exists(site->status) ? _("Existing: %s") : _("Opened: %s"), levels);
    if (shown->result->flows)
      describe_loads(shown, index, text);
    else
      add_line(text, "%s: %s", ech_weight_title(shown->problem, ECH_WEIGHT_SERVED), people);
  } else if (shown->result && ech_site_exists(site->status)) {
    add_line(text, "%s", _("Existing site, closed by this plan"));
  } else if (n_levels > 1 && site->level >= 1 && site->level <= n_levels) {
    add_line(text, "%s (%s)", _(kinds[site->status]),
             ech_problem_get_level_name(shown->problem, site->level));
  } else {
    add_line(text, "%s", _(kinds[site->status]));
  }
  if (ech_rule_is_in_force(shown->problem, ECH_RULE_MIN_PEOPLE)) {
    g_autofree char *near = ech_format_weight(ech_problem_count_people_near(shown->problem, index));
    add_line(text, _("Town size: %s"), near);
  }
  guint count;
  const EchPlaceField *fields = ech_place_fields(&count);
  for (const EchPlaceField *field = fields; field < fields + count; field++) {
    if (field->type != ECH_VALUE_AMOUNT ||
        !ech_place_field_applies(field, shown->problem, ECH_ROLE_SITES))
      continue;
    double value = ech_places_get_number(ech_problem_get_places(shown->problem, ECH_ROLE_SITES),
                                         index, field->field);
    g_autofree char *amount = ech_format_amount(value);
    if (!isnan(value))
      add_line(text, "%s: %s", ech_place_field_get_title(field, shown->problem), amount);
  }
}

char *ech_describe_places(const EchPlanView *shown, guint point, guint site) {
  GString *text = g_string_new(NULL);
  const char *site_label = NULL;
  if (site != G_MAXUINT) {
    site_label = label_of(shown, ECH_ROLE_SITES, site);
    add_line(text, "%s", site_label);
    describe_site(shown, site, text);
  }
  if (point != G_MAXUINT) {
    const char *label = label_of(shown, ECH_ROLE_DEMAND, point);
    if (g_strcmp0(label, site_label) != 0)
      add_line(text, "%s%s", site_label ? "\n" : "", label);
    describe_demand(shown, point, text);
  }
  return g_string_free(text, FALSE);
}

char *ech_describe_plan(const EchProblem *problem, const EchPlan *plan, const EchPlan *solved) {
  if (!ech_plan_is_scored(plan))
    return NULL;
  double objective = ech_plan_get_outcome(plan)->objective;
  if (!isfinite(objective) && ech_problem_has_capacities(problem))
    return g_strdup(_("No room for everybody"));
  if (!isfinite(objective))
    return g_strdup(ech_problem_has_chains(problem) ? _("Some clients are not supplied")
                                                    : _("Some people can reach no facility"));
  g_autofree char *figure = ech_format_objective(problem, objective, ech_settings_use_miles());
  GString *text = g_string_new(NULL);
  add_line(text, "%s: %s", ech_objective_title(problem), figure);

  double change = solved && ech_plan_is_scored(solved)
                      ? objective - ech_plan_get_outcome(solved)->objective
                      : NAN;
  if (isfinite(change)) {
    g_autofree char *size =
        ech_format_objective_change(problem, fabs(change), ech_settings_use_miles());
    if (fabs(change) <= 1e-12 * objective)
      add_line(text, "%s", _("As good as the solver’s plan"));
    else
      add_line(text,
               change > 0 ? _("%s more than the solver’s plan")
                          : _("%s less than the solver’s plan"),
               size);
  }
  return g_string_free(text, FALSE);
}
