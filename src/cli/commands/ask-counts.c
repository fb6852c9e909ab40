/* How many do we need? */
#include "cli/commands/questions.h"
#include "cli/figures.h"
#include "cli/flags/rules.h"
#include "cli/result.h"
#include "model/kinds/kinds.h"
#include "model/limits.h"
#include "wording/describe.h"
#include "wording/rules.h"

#include <stdio.h>

static gboolean read_level(Asking *asking, GError **error) {
  const EchProblem *problem = ech_project_get_problem(asking->project);
  guint n_levels = ech_problem_get_n_levels(problem);
  guint64 level = ech_problem_has_chains(problem) ? n_levels : 1;
  gboolean valid = arguments_count(asking->call->arguments, "level", 1, n_levels, &level, error);
  asking->range.level = level;
  return valid;
}

static gboolean read_curve_flags(Asking *asking, GError **error) {
  const char *text = arguments_text(asking->call->arguments, "range");
  if (!read_level(asking, error))
    return FALSE;
  if (!text)
    return TRUE;
  g_auto(GStrv) words = g_strsplit(text, ":", 3);
  guint64 values[] = {0, 0, 1};
  gboolean valid = g_strv_length(words) >= 2;
  for (guint i = 0; valid && words[i]; i++)
    valid = g_ascii_string_to_unsigned(words[i], 10, 0, G_MAXINT, &values[i], NULL);
  if (!valid || values[0] > values[1] || values[2] == 0)
    return arguments_reject("range", error, _("“%s” is not a range like 1:20 or 10:100:5"), text);
  asking->range = (EchCurveRange){asking->range.level, values[0], values[1], values[2]};
  return TRUE;
}

static void put_curve(Json *json, guint level, const GArray *points) {
  put_number(json, "level", level);
  put_array(json, "points");
  for (guint i = 0; i < points->len; i++) {
    const EchCurvePoint *point = &g_array_index(points, EchCurvePoint, i);
    put_object(json, NULL);
    put_number(json, "count", point->count);
    put_plan(json, point->problem, point->plan, NULL);
    end_object(json);
  }
  end_array(json);
}

static void print_curve(const EchProblem *problem, guint level, const GArray *points,
                        gboolean miles) {
  TextTable *table = text_table_new("rrl");
  text_table_add(table, ech_problem_get_level_name(problem, level));
  text_table_add(table, ech_objective_title(problem));
  text_table_add(table, _("Proof"));
  for (guint i = 0; i < points->len; i++) {
    const EchCurvePoint *point = &g_array_index(points, EchCurvePoint, i);
    text_table_take(table, ech_format_amount(point->count));
    text_table_take(
        table, ech_format_objective(problem, ech_plan_get_outcome(point->plan)->objective, miles));
    text_table_take(table, ech_describe_proof(point->plan));
  }
  text_table_finish(table);
}

static gboolean answer_curve(const Asking *asking, GError **error) {
  const EchProblem *problem = ech_project_get_problem(asking->project);
  EchCurveRange range = asking->range;
  if (range.step == 0)
    range = ech_curve_suggest_range(problem, ech_project_get_plan(asking->project), range.level);
  g_autoptr(GArray) points =
      ech_curve_solve(problem, ech_project_get_options(asking->project), range, NULL, NULL,
                      asking->call->monitor.cancellable, error);
  if (points && asking->json)
    put_curve(asking->json, range.level, points);
  else if (points)
    print_curve(problem, range.level, points, asking->miles);
  return points != NULL;
}

static gboolean read_budget_flags(Asking *asking, GError **error) {
  const char *text = arguments_text(asking->call->arguments, "range");
  asking->budgets = ech_budget_curve_suggest_range(ech_project_get_problem(asking->project));
  if (!text)
    return TRUE;
  g_auto(GStrv) words = g_strsplit(text, ":", 3);
  double values[] = {0, 0, NAN};
  gboolean valid = g_strv_length(words) >= 2;
  for (guint i = 0; valid && words[i]; i++)
    valid = g_strcmp0(parse_number(words[i], &values[i]), "") == 0 &&
            ech_rule_accepts(ECH_RULE_BUDGET, values[i]);
  if (!valid || values[0] > values[1] || values[2] == 0)
    return arguments_reject("range", error, _("“%s” is not a range like 1:20 or 10:100:5"), text);
  double usual_step = values[1] > values[0] ? (values[1] - values[0]) / 10 : 1;
  asking->budgets =
      (EchBudgetRange){values[0], values[1], isnan(values[2]) ? usual_step : values[2]};
  return TRUE;
}

static void put_budgets(Json *json, const GArray *points) {
  put_array(json, "points");
  for (guint i = 0; i < points->len; i++) {
    const EchCurvePoint *point = &g_array_index(points, EchCurvePoint, i);
    put_object(json, NULL);
    put_rule(json, "budget", point->problem, ECH_RULE_BUDGET);
    put_plan(json, point->problem, point->plan, NULL);
    end_object(json);
  }
  end_array(json);
}

static void print_budgets(const EchProblem *problem, const GArray *points, gboolean miles) {
  guint n_levels = ech_problem_get_n_levels(problem);
  TextTable *table = text_table_new(n_levels == 2 ? "rrrrrl" : "rrrrl");
  text_table_add(table, _("Budget"));
  text_table_add(table, _("Spent"));
  for (guint level = 1; level <= n_levels; level++)
    text_table_add(table, ech_problem_get_level_name(problem, level));
  text_table_add(table, ech_objective_title(problem));
  text_table_add(table, _("Proof"));
  for (guint i = 0; i < points->len; i++) {
    const EchCurvePoint *point = &g_array_index(points, EchCurvePoint, i);
    text_table_take(table,
                    ech_format_amount(ech_problem_get_rule(point->problem, ECH_RULE_BUDGET, 0)));
    text_table_take(table, ech_format_amount(ech_plan_sum_prices(point->plan, problem)));
    for (guint level = 1; level <= n_levels; level++)
      text_table_take(table, ech_format_amount(ech_plan_count_new(point->plan, problem, level)));
    text_table_take(
        table, ech_format_objective(problem, ech_plan_get_outcome(point->plan)->objective, miles));
    text_table_take(table, ech_describe_proof(point->plan));
  }
  text_table_finish(table);
}

static gboolean answer_budget(const Asking *asking, GError **error) {
  const EchProblem *problem = ech_project_get_problem(asking->project);
  g_autoptr(GArray) points =
      ech_budget_curve_solve(problem, ech_project_get_options(asking->project), asking->budgets,
                             NULL, NULL, asking->call->monitor.cancellable, error);
  if (points && asking->json)
    put_budgets(asking->json, points);
  else if (points)
    print_budgets(problem, points, asking->miles);
  return points != NULL;
}

static gboolean read_fewest_flags(Asking *asking, GError **error) {
  Arguments *arguments = asking->call->arguments;
  const EchProblem *problem = ech_project_get_problem(asking->project);
  if (!read_level(asking, error))
    return FALSE;
  if (arguments_has(arguments, "within") ||
      (ech_problem_has_reach(problem) && !ech_problem_states_reach(problem)))
    return arguments_require(arguments, "within", error) &&
           read_reach(arguments, "within", problem, &asking->distance, error);
  return arguments_require(arguments, "share", error) &&
         arguments_number(arguments, "share", 0, 100, &asking->share, error);
}

static gboolean answer_fewest(const Asking *asking, GError **error) {
  gboolean by_distance = asking->distance > 0;
  g_autoptr(EchFewest) fewest = (by_distance ? ech_fewest_find_within : ech_fewest_find)(
      ech_project_get_problem(asking->project), ech_project_get_options(asking->project),
      asking->range.level, by_distance ? asking->distance : asking->share / 100,
      asking->call->monitor.cancellable, error);
  if (!fewest)
    return FALSE;
  const EchCurvePoint *point = &fewest->point;
  ech_project_set_problem(asking->project, point->problem);
  ech_project_set_solved_plan(asking->project, point->plan);
  if (asking->json) {
    put_number(asking->json, "count", point->count);
    put_boolean(asking->json, "proved_fewest", fewest->proved);
    put_result(asking->json, point->problem, point->plan, NULL);
    return TRUE;
  }
  g_autofree char *verdict = ech_describe_fewest(fewest);
  printf("%s\n\n", verdict);
  print_result(point->problem, point->plan, NULL, asking->miles);
  return TRUE;
}

const Question curve_question = {"curve", TRUE, read_curve_flags, answer_curve};
const Question fewest_question = {"fewest", FALSE, read_fewest_flags, answer_fewest};
const Question budget_question = {"budget", TRUE, read_budget_flags, answer_budget};
