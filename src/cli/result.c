#include "cli/result.h"

#include "model/goals.h"

#include "cli/figures.h"
#include "cli/roster.h"
#include "model/capacity.h"
#include "model/rules.h"
#include "wording/capacity.h"
#include "wording/describe.h"
#include "wording/labels.h"

#include <echelon/analysis.h>
#include <echelon/score.h>
#include <glib/gi18n-lib.h>
#include <stdio.h>

static const struct {
  const char *key, *title;
  gsize offset;
  int decimals;
} experiment_columns[] = {
    {"best", N_("Best"), offsetof(EchExperiment, best), 3},
    {"mean_seconds_to_best", N_("Time to best (s)"), offsetof(EchExperiment, mean_seconds_to_best),
     3},
    {"mean_seconds", N_("Total time (s)"), offsetof(EchExperiment, mean_seconds), 3},
    {"mean_generations", N_("Generations"), offsetof(EchExperiment, mean_generations), 1},
    {"mean_gap_percent", N_("Mean gap (%)"), offsetof(EchExperiment, mean_gap), 3},
    {"gap_deviation_percent", N_("Deviation (%)"), offsetof(EchExperiment, gap_deviation), 3},
    {"mean_evaluations", N_("Evaluations"), offsetof(EchExperiment, mean_evaluations), 0},
    {"cache_hit_percent", N_("Cache hits (%)"), offsetof(EchExperiment, cache_hit_percent), 1},
};

static double experiment_value(const EchExperiment *experiment, guint column) {
  return G_STRUCT_MEMBER(double, experiment, experiment_columns[column].offset);
}

static void print_experiment(const EchExperiment *experiment) {
  TextTable *table = text_table_new("rrrrrrrrr");
  text_table_add(table, _("Runs"));
  for (guint i = 0; i < G_N_ELEMENTS(experiment_columns); i++)
    text_table_add(table, _(experiment_columns[i].title));
  text_table_take(table, ech_format_amount(experiment->runs));
  for (guint i = 0; i < G_N_ELEMENTS(experiment_columns); i++)
    text_table_take(
        table, ech_format_number(experiment_value(experiment, i), experiment_columns[i].decimals));
  text_table_finish(table);
}

static void print_facilities(const EchProblem *problem, const EchPlan *plan, gboolean miles) {
  guint count;
  const EchFacility *facilities = ech_plan_get_facilities(plan, &count);
  g_autofree double *served = ech_people_served(problem, plan);
  g_auto(GStrv) labels = ech_label_facilities(problem, plan);
  g_autoptr(EchResult) result = ech_result_find(problem, plan);
  TextTable *table = text_table_new(result->flows ? "lllrr" : "lllr");
  text_table_add_titles(table, (const char *[]){N_("Level"), N_("Id"), N_("Name"), N_("Serves"),
                                                N_("Capacity used")});
  for (guint level = 1; level <= ech_problem_get_n_levels(problem); level++)
    for (guint i = 0; i < count; i++) {
      if (facilities[i].level != level)
        continue;
      const EchPlace *site =
          ech_places_get(ech_problem_get_places(problem, ECH_ROLE_SITES), facilities[i].site);
      text_table_add(table, ech_problem_get_level_name(problem, level));
      text_table_add(table, site->id);
      gboolean is_id = !*site->name && g_str_equal(labels[i], site->id);
      text_table_take(table, ech_label_units(is_id ? "" : labels[i], ech_plan_get_units(plan, i)));
      text_table_take(table, ech_format_weight(served[i]));
      if (result->flows)
        text_table_take(table, ech_format_fullness(&result->facilities[i]));
    }
  text_table_finish(table);
  print_closures(problem, plan, miles);
}

void print_result(const EchProblem *problem, const EchPlan *plan, const EchExperiment *experiment,
                  gboolean miles) {
  g_autofree char *warning = ech_explain_no_cover(problem, plan, miles);
  if (warning)
    print_message(warning);
  print_rules(problem, miles);
  g_autoptr(GArray) figures = ech_summarise(problem, plan, miles);
  TextTable *table = text_table_new("ll");
  for (guint i = 0; i < figures->len; i++) {
    text_table_add(table, g_array_index(figures, EchFigure, i).label);
    text_table_add(table, g_array_index(figures, EchFigure, i).text);
  }
  text_table_finish(table);
  putchar('\n');
  if (experiment)
    print_experiment(experiment);
  else if (ech_problem_get_n_levels(problem) > 0)
    print_facilities(problem, plan, miles);
  else
    print_roster(problem, plan);
}

static void put_facility(Json *json, const EchProblem *problem, EchFacility facility) {
  put_text(json, "id",
           ech_places_get(ech_problem_get_places(problem, ECH_ROLE_SITES), facility.site)->id);
  put_number(json, "level", facility.level);
}

static void put_closures(Json *json, const EchOverview *overview) {
  const EchResult *result = overview->result;
  const EchPlaces *sites = ech_problem_get_places(result->problem, ECH_ROLE_SITES);
  put_array(json, "closed");
  for (guint i = 0; overview->closures && i < overview->closures->count; i++) {
    const EchClosure *closure = &overview->closures->list[i];
    put_object(json, NULL);
    put_facility(json, result->problem, closure->facility);
    if (closure->moved_to >= 0)
      put_text(json, "moved_to", ech_places_get(sites, result->open[closure->moved_to].site)->id);
    put_number(json, "travel_farther", closure->losers.farther);
    put_number(json, "lose_cover", overview->has_cover ? closure->losers.uncovered : NAN);
    end_object(json);
  }
  end_array(json);
}

static void put_facilities(Json *json, const EchProblem *problem, const EchPlan *plan) {
  guint count;
  const EchFacility *facilities = ech_plan_get_facilities(plan, &count);
  g_autoptr(EchResult) result =
      ech_problem_has_capacities(problem) ? ech_result_find(problem, plan) : NULL;
  put_array(json, "open");
  for (guint i = 0; i < count; i++) {
    put_object(json, NULL);
    put_facility(json, problem, facilities[i]);
    if (ech_problem_get_limit(problem, ECH_RULE_PER_SITE, 0) > 1)
      put_number(json, "count", ech_plan_get_units(plan, i));
    if (result)
      put_loads(json, result, i);
    end_object(json);
  }
  end_array(json);
  g_autoptr(EchOverview) overview = ech_overview_new(problem, plan);
  if (ech_rule_is_set(problem, ECH_RULE_CLOSE))
    put_closures(json, overview);
  if (overview)
    put_overview(json, overview);
  if (result)
    put_flows(json, result);
}

void put_plan(Json *json, const EchProblem *problem, const EchPlan *plan,
              const EchExperiment *experiment) {
  const EchOutcome *outcome = ech_plan_get_outcome(plan);
  put_text(json, "problem", ech_problem_kind_get_id(ech_problem_get_kind(problem)));
  put_number(json, "objective", outcome->objective);
  put_number(json, "bound", outcome->bound);
  put_text(json, "status", ech_plan_get_status(plan, problem));
  put_number(json, "seconds", outcome->seconds);
  put_number(json, "seconds_to_best", outcome->seconds_to_best);
  put_text(json, "algorithm", ech_algorithm_get_id(outcome->algorithm));
  put_number(json, "generations", (double)outcome->generations);
  put_number(json, "evaluations", (double)outcome->evaluations);
  if (experiment) {
    put_object(json, "experiment");
    put_number(json, "runs", experiment->runs);
    for (guint i = 0; i < G_N_ELEMENTS(experiment_columns); i++)
      put_number(json, experiment_columns[i].key, experiment_value(experiment, i));
    end_object(json);
  }
  if (ech_problem_get_n_levels(problem) > 0)
    put_facilities(json, problem, plan);
  else
    put_roster(json, problem, plan);
}

void put_result(Json *json, const EchProblem *problem, const EchPlan *plan,
                const EchExperiment *experiment) {
  put_plan(json, problem, plan, experiment);
  g_autofree char *warning = ech_explain_no_cover(problem, plan, FALSE);
  if (warning) {
    print_message(warning);
    put_text(json, "warning", warning);
  }
  put_notes(json, problem);
}
