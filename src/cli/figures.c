#include "cli/figures.h"

#include "cli/output.h"
#include "model/capacity.h"
#include "wording/capacity.h"
#include "wording/describe.h"
#include "wording/notes.h"
#include "wording/rules.h"

#include <glib/gi18n-lib.h>
#include <stdio.h>

void print_paragraph(const char *text) {
  TextTable *table = text_table_new("l");
  text_table_add(table, "");
  text_table_add(table, text);
  text_table_finish(table);
}

void print_rules(const EchProblem *problem, gboolean miles) {
  if (!ech_problem_has_goal_or_limits(problem) && !ech_problem_has_capacities(problem))
    return;
  TextTable *table = text_table_new("ll");
  if (ech_problem_has_reach(problem)) {
    text_table_add(table, _("Goal"));
    text_table_take(table, ech_describe_goal(problem));
  }
  if (ech_problem_has_capacities(problem)) {
    text_table_add(table, _("Capacities"));
    text_table_take(table, ech_describe_capacities(problem));
  }
  for (EchRuleId id = 0; id < ECH_N_RULES; id++)
    if (ech_problem_is_limited_by(problem, id)) {
      text_table_add(table, _(ech_rule_get(id)->title));
      text_table_take(table, ech_describe_limit(problem, id, miles));
    }
  text_table_finish(table);
  putchar('\n');
}

void print_closures(const EchProblem *problem, const EchPlan *plan, gboolean miles) {
  g_autoptr(EchResult) result = ech_result_find(problem, plan);
  g_autoptr(EchClosures) closures = ech_closures_new(result);
  if (!closures)
    return;
  TextTable *table = text_table_new("lllrr");
  text_table_add_titles(table, (const char *[]){N_("Level"), N_("Id"), N_("Change"),
                                                N_("Travel farther"), N_("Lose cover")});
  for (guint i = 0; i < closures->count; i++) {
    const EchClosure *closure = &closures->list[i];
    const EchPlaces *sites = ech_problem_get_places(problem, ECH_ROLE_SITES);
    text_table_add(table, ech_problem_get_level_name(problem, closure->facility.level));
    text_table_add(table, ech_places_get(sites, closure->facility.site)->id);
    text_table_take(table, ech_describe_closure(problem, closure, miles));
    text_table_take(table, ech_format_weight(closure->losers.farther));
    text_table_take(
        table, ech_format_weight(isfinite(result->radii.r1) ? closure->losers.uncovered : NAN));
  }
  putchar('\n');
  text_table_finish(table);
}

void put_rule(Json *json, const char *name, const EchProblem *problem, EchRuleId id) {
  if (!(ech_rule_get(id)->flags & ECH_RULE_BY_LEVEL)) {
    put_number(json, name, ech_problem_get_rule(problem, id, 0));
    return;
  }
  put_array(json, name);
  for (guint level = 1; level <= ech_rule_count_values(problem, id); level++)
    put_number(json, NULL, ech_problem_get_rule(problem, id, level));
  end_array(json);
}

static void put_limits(Json *json, const EchProblem *problem) {
  if (!ech_problem_has_limits(problem))
    return;
  put_object(json, "limits");
  for (EchRuleId id = 0; id < ECH_N_RULES; id++) {
    const EchRule *rule = ech_rule_get(id);
    if (ech_problem_is_limited_by(problem, rule->part_of ? rule->part_of : id))
      put_rule(json, rule->key, problem, id);
  }
  end_object(json);
}

static void put_worst_zone(Json *json, const EchOverview *overview) {
  const EchZoneFigures *zone = &overview->worst_zone;
  if (!zone->name)
    return;
  put_object(json, "worst_zone");
  put_text(json, "zone", zone->name);
  put_number(json, "total", zone->total);
  put_number(json, "covered", overview->has_cover ? zone->covered : NAN);
  put_number(json, "mean_trip", zone->mean_trip);
  end_object(json);
}

void put_overview(Json *json, const EchOverview *overview) {
  const EchProblem *problem = overview->result->problem;
  put_text(json, "goal", ech_goal_of(problem)->id);
  put_limits(json, problem);
  put_object(json, "figures");
  EchNamedFigure figures[ECH_N_OVERVIEW_FIGURES];
  for (guint i = 0, count = ech_overview_name_figures(overview, figures); i < count; i++)
    put_number(json, figures[i].key, figures[i].value);
  put_worst_zone(json, overview);
  end_object(json);
}

void put_notes(Json *json, const EchProblem *problem) {
  g_autoptr(GPtrArray) notes = ech_list_notes(problem);
  if (notes->len == 0)
    return;
  put_array(json, "notes");
  for (guint i = 0; i < notes->len; i++) {
    const EchDataNote *note = notes->pdata[i];
    put_object(json, NULL);
    put_text(json, "kind", ech_note_kind_get_id(note->kind));
    put_text(json, "table", ech_note_subject_get_id(note->subject));
    put_text(json, "file", note->file);
    put_number(json, "line", note->line ? (double)note->line : NAN);
    if (note->kind == ECH_NOTE_SKIPPED) {
      put_text(json, "name", note->label);
      put_number(json, "weight", note->weight);
    }
    put_text(json, "text", note->text);
    end_object(json);
  }
  end_array(json);
}

void put_loads(Json *json, const EchResult *result, guint facility) {
  EchLoad loads[2];
  guint count = ech_result_get_loads(result, facility, loads);
  put_number(json, "used", loads[0].load);
  put_number(json, "capacity", loads[0].capacity);
  if (count == 2) {
    put_number(json, "advanced_used", loads[1].load);
    put_number(json, "advanced_capacity", loads[1].capacity);
  }
  put_boolean(json, "full", ech_facility_is_full(&result->facilities[facility]));
}

void put_flows(Json *json, const EchResult *result) {
  const EchPlaces *sites = ech_problem_get_places(result->problem, ECH_ROLE_SITES);
  put_array(json, "flows");
  for (guint i = 0; i < result->flows->n_legs; i++) {
    const EchFlow *flow = &result->flows->legs[i].flow;
    guint to = flow->role == ECH_ROLE_SITES ? result->open[flow->to].site : flow->to;
    put_object(json, NULL);
    put_text(json, "from", ech_places_get(sites, result->open[flow->from].site)->id);
    put_number(json, "level", result->open[flow->from].level);
    put_text(json, "to",
             ech_places_get(ech_problem_get_places(result->problem, flow->role), to)->id);
    put_number(json, "amount", flow->amount);
    if (ech_problem_has_reach(result->problem))
      put_text(json, "service", flow->advanced ? "advanced" : "basic");
    end_object(json);
  }
  end_array(json);
}
