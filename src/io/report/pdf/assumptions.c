/* All that the figures rest on, so that a reader can question or repeat them. */
#include "io/report/pdf/sections.h"
#include "model/capacity.h"
#include "model/rules.h"
#include "wording/capacity.h"
#include "wording/describe.h"
#include "wording/rules.h"
#include "wording/traveller.h"

#include <glib/gi18n-lib.h>

/* Takes the text. */
static void add_fact(EchPdf *pdf, const char *label, char *text) {
  if (*text)
    ech_pages_fact(&pdf->pages, label, text);
  g_free(text);
}

static void add_places(EchPdf *pdf) {
  const EchPlaces *demand = ech_problem_get_places(pdf->problem, ECH_ROLE_DEMAND);
  const EchPlaces *sites = ech_problem_get_places(pdf->problem, ECH_ROLE_SITES);
  add_fact(pdf, _("Demand points"), ech_format_number(ech_places_get_count(demand), 0));
  add_fact(pdf, _("Sites"),
           ech_problem_has_own_sites(pdf->problem)
               ? ech_format_number(ech_places_get_count(sites), 0)
               : g_strdup(_("The demand points")));
  add_fact(pdf, _("Distance model"), ech_describe_distances(pdf->problem));
  const EchCostTable *costs = ech_problem_get_costs(pdf->problem);
  if (costs && ech_costs_are_searched(ech_cost_table_get_origin(costs))) {
    add_fact(pdf, _("Travel"), ech_describe_traveller(costs));
    add_fact(pdf, _("Sources"), ech_describe_cost_sources(costs));
    add_fact(pdf, _("Not modelled"), g_strdup(_("Traffic and timetables.")));
  }
}

static const char *describe_model_with_capacities(const EchProblem *problem) {
  if (ech_problem_has_chains(problem))
    return _(
        "Capacitated facility location at the least fixed and transport cost. Goods pass through "
        "an open site of every level. A leg costs its rate times its flow times its distance.");
  if (ech_problem_serves_all(problem))
    return _("The capacitated p-median: everybody is assigned to a facility with room, which need "
             "not be the nearest. A place’s people may be split.");
  return _("Capacitated maximal covering: people are covered when they are assigned each service "
           "at a facility within reach that has room, which need not be the nearest. A place’s "
           "people may be split.");
}

static void add_capacities(EchPdf *pdf) {
  if (ech_problem_has_capacities(pdf->problem))
    add_fact(pdf, _("Capacities"), ech_describe_capacities(pdf->problem));
}

static char *describe_model(const EchProblem *problem) {
  if (ech_problem_has_capacities(problem))
    return g_strdup(describe_model_with_capacities(problem));
  static const char *const models[ECH_N_GOALS] = {
      [ECH_GOAL_COVER] = N_("Maximal covering."),
      [ECH_GOAL_TRAVEL] =
          N_("The p-median: everybody goes to the nearest facility that gives the service."),
      [ECH_GOAL_WORST] = N_("The p-centre, for the share that is promised."),
      [ECH_GOAL_BACKUP] =
          N_("Maximal expected covering: units are busy independently of each other."),
  };
  const char *cover =
      ech_problem_get_n_levels(problem) == 2
          ? _("A place is covered when both the basic and the advanced service are within reach.")
          : _("A place is covered when a facility is within reach.");
  const char *model = _(models[ech_problem_get_goal(problem)]),
             *capacity = _("Facilities have no limit on capacity.");
  if (ech_goal_of(problem)->measure == ECH_MEASURE_TRIPS && !ech_problem_states_reach(problem))
    return g_strjoin(" ", model, capacity, NULL);
  return g_strjoin(" ", model, cover, capacity, NULL);
}

static char *describe_count(const EchProblem *problem, guint level) {
  EchRuleId rule = level == 1 ? ECH_RULE_P : ECH_RULE_Q;
  double count = ech_problem_get_rule(problem, rule, 0);
  if (isnan(count))
    return g_strdup(_("As many new as the budget best buys."));
  return g_strdup_printf(ech_rule_is_in_force(problem, ECH_RULE_BUDGET)
                             ? _("At most %.0f new (%s).")
                             : _("%.0f new (%s)."),
                         count, ech_rule_get(rule)->key);
}

static char *describe_level(const EchPdf *pdf, const EchCoverageRules *radii, guint level) {
  g_autofree char *count = describe_count(pdf->problem, level);
  g_autofree char *r1 = ech_pdf_format_distance(pdf, pdf->problem, radii->r1);
  g_autofree char *t1 = ech_pdf_format_distance(pdf, pdf->problem, radii->t1);
  g_autofree char *r2 = ech_pdf_format_distance(pdf, pdf->problem, radii->r2);
  if (isinf(radii->r1) || (!pdf->plan && !ech_problem_states_reach(pdf->problem)))
    return g_steal_pointer(&count);
  g_autofree char *reach =
      level == 2
          ? g_strdup_printf(_("Each gives the basic service within %s (T1) and the advanced "
                              "service within %s (R2)."),
                            t1, r2)
          : g_strdup_printf(radii->n_levels == 2 ? _("Each gives the basic service within %s (R1).")
                                                 : _("Each reaches %s (R1)."),
                            r1);
  return g_strjoin(" ", count, reach, NULL);
}

void ech_pdf_add_coverage_rules(EchPdf *pdf) {
  const EchCoverageRules *radii =
      pdf->plan ? &ech_scene_get_result(pdf->scene)->radii : ech_problem_get_coverage(pdf->problem);
  add_fact(pdf, _("Model"), describe_model(pdf->problem));
  add_capacities(pdf);
  for (guint level = 1; level <= radii->n_levels; level++)
    add_fact(pdf, ech_problem_get_level_name(pdf->problem, level),
             describe_level(pdf, radii, level));
  double per_site = ech_problem_get_limit(pdf->problem, ECH_RULE_PER_SITE, 0);
  if (per_site > 1)
    add_fact(pdf, _(ech_rule_get(ECH_RULE_PER_SITE)->title), ech_format_amount(per_site));
  add_places(pdf);
}

void ech_pdf_add_supply_rules(EchPdf *pdf) {
  const EchSupplyRules *rules = ech_problem_get_supply(pdf->problem);
  add_fact(
      pdf, _("Model"),
      g_strdup(ech_problem_has_capacities(pdf->problem)
                   ? describe_model_with_capacities(pdf->problem)
                   : _("Multi-level facility location at the least fixed and transport cost. Each "
                       "client is supplied through one open site of every level. A leg costs its "
                       "rate times demand times distance. Sites have no limit on capacity.")));
  add_capacities(pdf);
  for (guint i = 0; i < rules->n_levels; i++)
    add_fact(pdf, ech_problem_get_level_name(pdf->problem, i + 1),
             rules->open[i] == ECH_ANY_COUNT
                 ? g_strdup_printf(_("Any number, shipping at a rate of %g"), rules->rates[i])
                 : g_strdup_printf(_("%d new, shipping at a rate of %g"), rules->open[i],
                                   rules->rates[i]));
  add_places(pdf);
}

static void add_method(EchPdf *pdf) {
  static const char *const methods[ECH_N_ALGORITHMS] = {
      [ECH_ALGORITHM_HYBRID] = N_("Genetic algorithm with local search (hybrid)"),
      [ECH_ALGORITHM_CLASSIC] = N_("Genetic algorithm (classic)"),
      [ECH_ALGORITHM_EXACT] = N_("Branch and bound (exact)"),
      [ECH_ALGORITHM_ENUMERATE] = N_("Trying every plan (enumerate)"),
  };
  const EchOutcome *outcome = ech_plan_get_outcome(pdf->plan);
  add_fact(pdf, _("Method"),
           g_strdup(outcome->by_hand ? _("Edited by hand") : _(methods[outcome->algorithm])));
  add_fact(pdf, _("Seed"), g_strdup_printf("%" G_GUINT64_FORMAT, outcome->seed));
  add_fact(pdf, _("Proof"), ech_describe_proof(pdf->plan));
  if (isfinite(outcome->bound))
    add_fact(pdf, _("Proven bound"),
             ech_format_objective(pdf->problem, outcome->bound, pdf->options.picture.miles));
}

void ech_pdf_add_assumptions(EchPdf *pdf, void (*add_rules)(EchPdf *pdf)) {
  gboolean has_map = ech_problem_has_places(pdf->problem);
  ech_pages_heading(&pdf->pages, _("Assumptions"), has_map ? 200 : 110);
  add_rules(pdf);
  if (pdf->plan)
    add_method(pdf);
  add_fact(pdf, _("Made with"), g_strdup_printf("Echelon %s", ech_version()));
  if (has_map)
    add_fact(pdf, _("Map data"), ech_scene_dup_credits(pdf->scene));
}
