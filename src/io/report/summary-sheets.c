/* The tables about a plan as a whole: its figures, its rules and the notes on its data. */
#include "analysis/overview.h"
#include "analysis/prices.h"
#include "io/report/sheets.h"
#include "model/capacity.h"
#include "model/land.h"
#include "wording/capacity.h"
#include "wording/notes.h"
#include "wording/rules.h"
#include "wording/traveller.h"

static void put_overview(EchSheet *sheet, const EchOverview *overview) {
  ech_put_text(sheet, "goal", ech_goal_of(overview->result->problem)->id);
  EchNamedFigure figures[ECH_N_OVERVIEW_FIGURES];
  for (guint i = 0, count = ech_overview_name_figures(overview, figures); i < count; i++)
    ech_put_number(sheet, figures[i].key, figures[i].value);
  if (overview->worst_zone.name)
    ech_put_text(sheet, "worst_zone", overview->worst_zone.name);
}

static void put_traveller(EchSheet *sheet, const EchCostTable *costs) {
  const EchTraveller *traveller = ech_cost_table_get_traveller(costs);
  const EchLand *land = ech_cost_table_get_land(costs);
  ech_put_text(sheet, "mode",
               !land            ? ech_travel_mode_get_id(traveller->mode)
               : land->is_cover ? "land cover"
                                : "friction");
  ech_put_taken_text(sheet, "sources", ech_describe_cost_sources(costs));
  if (land && land->is_cover)
    ech_put_taken_text(sheet, "speeds", ech_describe_traveller(costs));
  if (land || ech_cost_table_get_origin(costs)->unit != ECH_UNIT_MINUTES)
    return;
  ech_put_number(sheet, "turn_out", traveller->turn_out);
  ech_put_number(sheet, "ferry_wait", traveller->ferry_wait);
}

void ech_sheets_add_summary(GPtrArray *sheets, const EchProblem *problem, const EchPlan *plan) {
  static const char *const sources[] = {[ECH_COSTS_MATRIX] = "matrix",
                                        [ECH_COSTS_ROADS] = "roads, © OpenStreetMap contributors",
                                        [ECH_COSTS_BENCHMARK] = "benchmark",
                                        [ECH_COSTS_LAND] = "over land"};
  const EchOutcome *outcome = ech_plan_get_outcome(plan);
  const EchCostTable *costs = ech_problem_get_costs(problem);
  EchSheet *sheet = ech_sheets_add(sheets, "summary", ECH_SHEET_SHAPE_NONE);
  ech_put_text(sheet, "problem", ech_problem_kind_get_id(ech_problem_get_kind(problem)));
  ech_put_number(sheet, "objective", outcome->objective);
  ech_put_number(sheet, "bound", outcome->bound);
  ech_put_text(sheet, "status", ech_plan_get_status(plan, problem));
  ech_put_text(sheet, "algorithm",
               outcome->by_hand ? "by hand" : ech_algorithm_get_id(outcome->algorithm));
  if (ech_problem_get_n_levels(problem) > 0)
    ech_put_text(sheet, "distances",
                 costs ? sources[ech_cost_table_get_origin(costs)->source] : "straight lines");
  ech_put_text(sheet, "version", ech_version());
  if (costs && ech_problem_has_places(problem) &&
      ech_costs_are_searched(ech_cost_table_get_origin(costs)))
    put_traveller(sheet, costs);
  g_autoptr(EchOverview) overview = ech_overview_new(problem, plan);
  if (overview)
    put_overview(sheet, overview);
  char *skipped = ech_describe_skipped(problem);
  if (skipped)
    ech_put_taken_text(sheet, "skipped", skipped);
}

/* Takes the text. */
static void put_rule(EchSheet *sheet, const char *key, double level, double value,
                     const EchPrice *price, char *text) {
  ech_put_text(sheet, "rule", key);
  ech_put_whole(sheet, "level", level);
  ech_put_number(sheet, "value", value);
  ech_put_number(sheet, "price", price ? price->price : NAN);
  ech_put_number(sheet, "price_least", price ? price->least : NAN);
  ech_put_number(sheet, "price_most", price ? price->most : NAN);
  ech_put_taken_text(sheet, "text", text);
}

/* A limit's price and words stand in its first row. */
static void put_values(EchSheet *sheet, const EchProblem *problem, EchRuleId id,
                       const GArray *prices, gboolean miles) {
  const EchRule *rule = ech_rule_get(id);
  for (guint level = 1; level <= ech_rule_count_values(problem, id); level++) {
    gboolean is_priced = level == 1 && ech_problem_is_limited_by(problem, id);
    put_rule(sheet, rule->key, rule->flags & ECH_RULE_BY_LEVEL ? (double)level : NAN,
             ech_problem_get_rule(problem, id, level),
             is_priced ? ech_prices_get(prices, id) : NULL,
             is_priced ? ech_describe_priced_limit(problem, id, prices, miles) : NULL);
  }
}

static void put_capacities(EchSheet *sheet, const EchProblem *problem) {
  for (guint level = 1; level <= ech_problem_get_n_levels(problem); level++)
    put_rule(sheet, "capacity", level,
             ech_problem_get_rule(problem, ech_problem_get_capacity_rule(problem), level), NULL,
             level == 1 ? ech_describe_capacities(problem) : NULL);
}

static void add_rules(GPtrArray *sheets, const EchProject *project, gboolean miles) {
  const EchProblem *problem = ech_project_get_problem(project);
  EchSheet *sheet = ech_sheets_add(sheets, ECH_RULES_SHEET, ECH_SHEET_SHAPE_NONE);
  g_autofree char *goal = ech_describe_goal(problem);
  put_rule(sheet, "goal", NAN, NAN, NULL,
           g_strdup_printf("%s: %s", ech_goal_of(problem)->id, goal));
  if (!ech_problem_has_reach(problem) ||
      !(ech_problem_has_goal_or_limits(problem) || ech_problem_has_capacities(problem)))
    ech_sheet_clear_rows(sheet);
  if (ech_problem_has_capacities(problem))
    put_capacities(sheet, problem);
  if (ech_sheet_count_rows(sheet) == 0)
    return;
  g_autoptr(GArray) prices = ech_prices_find(project, NULL, NULL);
  for (EchRuleId id = 0; id < ECH_N_RULES; id++) {
    const EchRule *rule = ech_rule_get(id);
    gboolean is_unused_reach =
        rule->quantity == ECH_QUANTITY_REACH && !ech_problem_states_reach(problem) &&
        !(ech_rule_applies(problem, ECH_RULE_SHARE) && ech_problem_get_n_levels(problem) == 2);
    if (rule->help && rule->quantity != ECH_QUANTITY_GOAL && !is_unused_reach &&
        ech_rule_is_set(problem, id))
      put_values(sheet, problem, id, prices, miles);
  }
}

static void put_note(EchSheet *sheet, const char *kind, const char *table,
                     const EchDataNote *note) {
  ech_put_text(sheet, "kind", kind);
  ech_put_text(sheet, "table", table);
  ech_put_text(sheet, "file", note->file);
  ech_put_whole(sheet, "line", note->line ? (double)note->line : NAN);
  ech_put_text(sheet, "name", note->label);
  ech_put_number(sheet, "weight", note->kind == ECH_NOTE_SKIPPED ? note->weight : NAN);
  ech_put_taken_text(sheet, "text", g_strdup(note->text));
}

static void add_notes(GPtrArray *sheets, const EchProject *project, gboolean miles) {
  const EchProblem *problem = ech_project_get_problem(project);
  EchSheet *sheet = ech_sheets_add(sheets, ECH_NOTES_SHEET, ECH_SHEET_SHAPE_NONE);
  g_autofree char *warning = ech_explain_no_cover(problem, ech_project_get_plan(project), miles);
  put_note(sheet, "warning", NULL, &(EchDataNote){.text = warning});
  if (!warning)
    ech_sheet_clear_rows(sheet);
  g_autoptr(GPtrArray) notes = ech_list_notes(problem);
  for (guint i = 0; i < notes->len; i++) {
    const EchDataNote *note = notes->pdata[i];
    put_note(sheet, ech_note_kind_get_id(note->kind), ech_note_subject_get_id(note->subject), note);
  }
}

void ech_sheets_add_remarks(GPtrArray *sheets, const EchProject *project, gboolean miles) {
  add_rules(sheets, project, miles);
  add_notes(sheets, project, miles);
}

gboolean ech_sheet_is_needless(const EchSheet *sheet) {
  return ech_sheet_count_rows(sheet) == 0 &&
         (g_str_equal(sheet->name, ECH_RULES_SHEET) || g_str_equal(sheet->name, ECH_NOTES_SHEET) ||
          g_str_equal(sheet->name, ECH_SPLIT_FLOWS_SHEET));
}
