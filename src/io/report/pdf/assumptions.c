/* All that the figures rest on, so that a reader can question or repeat them. */
#include "io/report/pdf/sections.h"
#include "wording/describe.h"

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
  if (costs && ech_cost_table_get_origin(costs)->source == ECH_COSTS_ROADS)
    add_fact(pdf, _("Not modelled"), g_strdup(_("Traffic and turn bans.")));
}

void ech_pdf_add_coverage_rules(EchPdf *pdf) {
  const EchCoverageRules *rules = ech_problem_get_coverage(pdf->problem);
  g_autofree char *r1 = ech_pdf_format_distance(pdf, pdf->problem, rules->r1);
  g_autofree char *t1 = ech_pdf_format_distance(pdf, pdf->problem, rules->t1);
  g_autofree char *r2 = ech_pdf_format_distance(pdf, pdf->problem, rules->r2);
  gboolean two_levels = rules->n_levels == 2;
  add_fact(
      pdf, _("Model"),
      g_strdup(two_levels
                   ? _("Two-level maximal covering. A place is covered when both the basic and the "
                       "advanced service are within reach. Facilities have no limit on capacity.")
                   : _("Maximal covering. A place is covered when a facility is within reach. "
                       "Facilities have no limit on capacity.")));
  add_fact(pdf, ech_problem_get_level_name(pdf->problem, 1),
           g_strdup_printf(two_levels ? _("%u new (p), giving the basic service within %s (R1)")
                                      : _("%u new (p), reaching %s (R1)"),
                           rules->p, r1));
  if (two_levels)
    add_fact(pdf, ech_problem_get_level_name(pdf->problem, 2),
             g_strdup_printf(_("%u new (q), giving the basic service within %s (T1) and the "
                               "advanced service within %s (R2)"),
                             rules->q, t1, r2));
  add_places(pdf);
}

void ech_pdf_add_supply_rules(EchPdf *pdf) {
  const EchSupplyRules *rules = ech_problem_get_supply(pdf->problem);
  add_fact(pdf, _("Model"),
           g_strdup(_("Multi-level facility location at the least fixed and transport cost. Each "
                      "client is supplied through one open site of every level. A leg costs its "
                      "rate times demand times distance. Sites have no limit on capacity.")));
  for (guint i = 0; i < rules->n_levels; i++)
    add_fact(pdf, ech_problem_get_level_name(pdf->problem, i + 1),
             rules->open[i] == ECH_ANY_COUNT
                 ? g_strdup_printf(_("Any number, shipping at a rate of %g"), rules->rates[i])
                 : g_strdup_printf(_("%d new, shipping at a rate of %g"), rules->open[i],
                                   rules->rates[i]));
  add_places(pdf);
}

void ech_pdf_add_workforce_rules(EchPdf *pdf) {
  add_fact(pdf, _("Model"),
           g_strdup(_("Hierarchical workforce scheduling at the least weekly cost. Every job is "
                      "done. A worker does at most one job a day, of their own grade or a less "
                      "qualified one, on no more days than their pattern has.")));
  add_fact(pdf, _("Not modelled"),
           g_strdup(_("Times of day, rest between shifts, leave, sickness, overtime and personal "
                      "preferences.")));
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
    add_fact(pdf, _("Proven bound"), ech_format_amount(outcome->bound));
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
