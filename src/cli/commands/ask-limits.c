/* What does each limit cost, and what does more cover cost in trips? */
#include "analysis/prices.h"
#include "analysis/trade-off.h"
#include "cli/commands/questions.h"
#include "cli/figures.h"
#include "cli/result.h"
#include "io/roads/whole-costs.h"
#include "wording/describe.h"
#include "wording/rules.h"

static void put_prices(const Asking *asking, const GArray *prices) {
  const EchProblem *problem = ech_project_get_problem(asking->project);
  Json *json = asking->json;
  put_plan(json, problem, ech_project_get_plan(asking->project), NULL);
  put_array(json, "prices");
  for (guint i = 0; i < prices->len; i++) {
    const EchPrice *price = &g_array_index(prices, EchPrice, i);
    g_autofree char *sentence = ech_describe_price(problem, price, asking->miles);
    put_object(json, NULL);
    put_text(json, "limit", ech_rule_get(price->rule)->key);
    put_number(json, "price", price->price);
    put_number(json, "least", price->least);
    put_number(json, "most", price->most);
    put_boolean(json, "proved", ech_price_is_proved(price));
    if (price->extra_budget > 0)
      put_number(json, "extra_budget", price->extra_budget);
    put_text(json, "text", sentence);
    end_object(json);
  }
  end_array(json);
}

static void print_prices(const EchProblem *problem, const GArray *prices, gboolean miles) {
  print_rules(problem, miles);
  TextTable *table = text_table_new("l");
  for (guint i = 0; i < prices->len; i++)
    text_table_take(table, ech_describe_price(problem, &g_array_index(prices, EchPrice, i), miles));
  text_table_finish(table);
}

static gboolean check_limits(Asking *asking, GError **error) {
  return ech_problem_has_limits(ech_project_get_problem(asking->project)) ||
         ech_fail(
             error, ECH_ERROR_INPUT,
             _("the problem has no limit to price; add one, such as --zone-floor or --budget"));
}

static gboolean answer_prices(const Asking *asking, GError **error) {
  const EchProblem *problem = ech_project_get_problem(asking->project);
  g_autoptr(GArray) prices = ech_prices_solve(problem, ech_project_get_plan(asking->project),
                                              ech_project_get_options(asking->project), FALSE,
                                              asking->call->monitor.cancellable, error);
  if (!prices)
    return FALSE;
  ech_prices_keep(asking->project, prices);
  if (asking->json)
    put_prices(asking, prices);
  else
    print_prices(problem, prices, asking->miles);
  return TRUE;
}

static void put_trade_off(Json *json, const GArray *points) {
  put_array(json, "points");
  for (guint i = 0; i < points->len; i++) {
    const EchCurvePoint *point = &g_array_index(points, EchCurvePoint, i);
    EchPoint at = ech_trade_off_locate(point->problem, point->plan);
    put_object(json, NULL);
    put_rule(json, "min_cover", point->problem, ECH_RULE_MIN_COVER);
    put_number(json, "cover_percent", 100 * at.y);
    put_number(json, "mean_trip", at.x);
    put_plan(json, point->problem, point->plan, NULL);
    end_object(json);
  }
  end_array(json);
}

static void print_trade_off(const GArray *points, gboolean miles) {
  TextTable *table = text_table_new("rrrl");
  text_table_add_titles(
      table, (const char *[]){N_("Least cover"), N_("Covered"), N_("Mean trip"), N_("Proof")});
  for (guint i = 0; i < points->len; i++) {
    const EchCurvePoint *point = &g_array_index(points, EchCurvePoint, i);
    EchPoint at = ech_trade_off_locate(point->problem, point->plan);
    text_table_take(table, ech_rule_is_in_force(point->problem, ECH_RULE_MIN_COVER)
                               ? ech_format_percent_rule(point->problem, ECH_RULE_MIN_COVER)
                               : g_strdup(_("None")));
    text_table_take(table, ech_format_share(at.y));
    text_table_take(table, ech_format_distance(at.x, ech_problem_get_unit(point->problem), miles));
    text_table_take(table, ech_describe_proof(point->plan));
  }
  text_table_finish(table);
  g_autofree char *verdict = ech_describe_trade_off(points, miles);
  print_paragraph(verdict);
}

static gboolean answer_trade_off(const Asking *asking, GError **error) {
  g_autoptr(EchProblem) problem =
      ech_problem_with_whole_costs(ech_project_get_problem(asking->project), asking->roads,
                                   asking->call->monitor.cancellable, error);
  if (!problem)
    return FALSE;
  g_autoptr(GArray) points = ech_trade_off_solve(problem, ech_project_get_plan(asking->project),
                                                 ech_project_get_options(asking->project), NULL,
                                                 NULL, asking->call->monitor.cancellable, error);
  if (points && asking->json)
    put_trade_off(asking->json, points);
  else if (points)
    print_trade_off(points, asking->miles);
  return points != NULL;
}

const Question prices_question = {"prices", TRUE, check_limits, answer_prices};
const Question trade_off_question = {"trade-off", TRUE, NULL, answer_trade_off};
