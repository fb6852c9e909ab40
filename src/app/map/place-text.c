#include "app/map/place-text.h"

#include "edit/edits.h"
#include "wording/describe.h"

#include <glib/gi18n-lib.h>
#include <math.h>

static const EchPlace *get_place(const EchFacts *facts, EchRole role, guint index) {
  return ech_places_get(ech_problem_get_places(facts->problem, role), index);
}

static const EchPlace *site_of(const EchFacts *facts, int facility) {
  guint count;
  const EchFacility *facilities = ech_plan_get_facilities(facts->plan, &count);
  return facility < 0 ? NULL : get_place(facts, ECH_ROLE_SITES, facilities[facility].site);
}

EchDemandFacts ech_facts_of_demand(const EchFacts *facts, guint point) {
  if (facts->supply) {
    const EchLink *link = &facts->supply->clients[point];
    if (link->supplier < 0)
      return (EchDemandFacts){_("Without supply"), NULL, INFINITY};
    return (EchDemandFacts){_("Supplied"), site_of(facts, link->supplier), link->distance};
  }
  const EchService *service = &facts->coverage->services[point];
  if (service->basic >= 0)
    return (EchDemandFacts){service->advanced >= 0 ? _("Covered") : _("No advanced service"),
                            site_of(facts, service->basic), service->basic_distance};
  return (EchDemandFacts){service->advanced >= 0 ? _("No basic service") : _("Not covered"),
                          site_of(facts, service->advanced), service->advanced_distance};
}

char *ech_facts_dup_opened(const EchFacts *facts, guint site) {
  GString *names = g_string_new(NULL);
  for (guint level = 1; level <= ech_problem_get_n_levels(facts->problem); level++)
    if (ech_plan_find(facts->plan, site, level) >= 0)
      g_string_append_printf(names, "%s%s", names->len ? ", " : "",
                             ech_problem_get_level_name(facts->problem, level));
  return g_string_free(names, FALSE);
}

double ech_facts_get_served(const EchFacts *facts, guint site) {
  gboolean open = FALSE;
  double basic = 0, advanced = 0;
  for (guint level = 1; level <= ech_problem_get_n_levels(facts->problem); level++) {
    int facility = ech_plan_find(facts->plan, site, level);
    if (facility < 0)
      continue;
    open = TRUE;
    if (facts->supply)
      return facts->supply->facilities[facility].flow;
    basic += facts->coverage->served_basic[facility];
    advanced += facts->coverage->served_advanced[facility];
  }
  /* Many come for both services, and must not count twice. */
  return open ? fmax(basic, advanced) : NAN;
}

char *ech_facts_dup_distance(const EchFacts *facts, double distance) {
  return ech_format_distance(distance, ech_problem_get_unit(facts->problem), facts->miles);
}

G_GNUC_PRINTF(2, 3) static void add_line(GString *text, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  if (text->len)
    g_string_append_c(text, '\n');
  g_string_append_vprintf(text, format, arguments);
  va_end(arguments);
}

static void describe_demand(const EchFacts *facts, guint point, GString *text) {
  g_autofree char *people = ech_format_amount(get_place(facts, ECH_ROLE_DEMAND, point)->weight);
  add_line(text, "%s: %s", ech_detail_get_title(ECH_DETAIL_WEIGHT, facts->problem), people);
  if (!facts->plan)
    return;
  EchDemandFacts demand = ech_facts_of_demand(facts, point);
  if (!demand.site || demand.distance == 0) {
    add_line(text, "%s", demand.verdict);
    return;
  }
  g_autofree char *distance = ech_facts_dup_distance(facts, demand.distance);
  /* Translators: as in "Covered (8 km from Niš)". */
  add_line(text, _("%s (%s from %s)"), demand.verdict, distance, ech_place_get_label(demand.site));
}

static void describe_site(const EchFacts *facts, guint index, GString *text) {
  static const char *const kinds[] = {N_("Candidate site"), N_("Existing site"),
                                      N_("Excluded site")};
  const EchPlace *site = get_place(facts, ECH_ROLE_SITES, index);
  guint n_levels = ech_problem_get_n_levels(facts->problem);
  double served = facts->plan ? ech_facts_get_served(facts, index) : NAN;
  if (!isnan(served)) {
    g_autofree char *levels = ech_facts_dup_opened(facts, index);
    g_autofree char *people = ech_format_amount(served);
    add_line(text, site->status == ECH_SITE_EXISTING ? _("Existing: %s") : _("Opened: %s"), levels);
    add_line(text, "%s: %s", ech_weight_title(facts->problem, ECH_WEIGHT_SERVED), people);
  } else if (n_levels > 1 && site->level >= 1 && site->level <= n_levels) {
    add_line(text, "%s (%s)", _(kinds[site->status]),
             ech_problem_get_level_name(facts->problem, site->level));
  } else {
    add_line(text, "%s", _(kinds[site->status]));
  }
  if (ech_detail_applies(ECH_DETAIL_FIXED_COST, facts->problem, ECH_ROLE_SITES)) {
    g_autofree char *cost = ech_format_amount(site->fixed_cost);
    add_line(text, _("Fixed cost: %s"), cost);
  }
}

char *ech_facts_dup_summary(const EchFacts *facts, guint point, guint site) {
  GString *text = g_string_new(NULL);
  const char *site_label = NULL;
  if (site != G_MAXUINT) {
    site_label = ech_place_get_label(get_place(facts, ECH_ROLE_SITES, site));
    add_line(text, "%s", site_label);
    describe_site(facts, site, text);
  }
  if (point != G_MAXUINT) {
    const char *label = ech_place_get_label(get_place(facts, ECH_ROLE_DEMAND, point));
    if (g_strcmp0(label, site_label) != 0)
      add_line(text, "%s%s", site_label ? "\n" : "", label);
    describe_demand(facts, point, text);
  }
  return g_string_free(text, FALSE);
}

char *ech_facts_dup_objective(const EchFacts *facts, const EchPlan *solved) {
  double objective = ech_plan_get_outcome(facts->plan)->objective;
  if (!isfinite(objective))
    return g_strdup(_("Some clients are not supplied"));
  g_autofree char *figure = ech_format_amount(objective);
  GString *text = g_string_new(NULL);
  if (ech_problem_kind_maximises(ech_problem_get_kind(facts->problem)))
    add_line(text, "%s: %s", ech_weight_title(facts->problem, ECH_WEIGHT_COVERED), figure);
  else
    add_line(text, _("Cost: %s"), figure);

  double change = solved ? objective - ech_plan_get_outcome(solved)->objective : NAN;
  if (isfinite(change)) {
    g_autofree char *size = ech_format_amount(fabs(change));
    g_string_append(text, " (");
    if (fabs(change) <= 1e-12 * objective)
      g_string_append(text, _("the same as the solver’s plan"));
    else
      g_string_append_printf(text,
                             change > 0 ? _("%s more than the solver’s plan")
                                        : _("%s less than the solver’s plan"),
                             size);
    g_string_append_c(text, ')');
  }
  return g_string_free(text, FALSE);
}
