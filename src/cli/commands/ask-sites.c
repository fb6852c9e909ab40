/* What does each site earn, and who staffs it? */
#include "analysis/loads.h"
#include "analysis/staffing.h"
#include "cli/commands/questions.h"
#include "cli/figures.h"
#include "cli/flags/rules.h"
#include "cli/flags/solving.h"
#include "cli/flags/tables.h"
#include "cli/result.h"
#include "model/shifts.h"
#include "wording/capacity.h"
#include "wording/describe.h"
#include "wording/labels.h"

#include <stdio.h>

/* The facilities of the plan that is asked about. */
typedef struct {
  const EchProblem *problem;
  const EchPlan *plan;
  const EchFacility *facilities;
  guint count;
  GStrv labels;
} Network;

static void network_clear(Network *network) { g_strfreev(network->labels); }

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Network, network_clear)

static Network network_of(const Asking *asking) {
  Network network = {ech_project_get_problem(asking->project),
                     ech_project_get_plan(asking->project)};
  network.facilities = ech_plan_get_facilities(network.plan, &network.count);
  network.labels = ech_label_facilities(network.problem, network.plan);
  return network;
}

static const EchPlace *site_of(const Network *network, guint facility) {
  return ech_places_get(ech_problem_get_places(network->problem, ECH_ROLE_SITES),
                        network->facilities[facility].site);
}

static void put_facility(Json *json, const Network *network, guint facility) {
  put_object(json, NULL);
  put_text(json, "id", site_of(network, facility)->id);
  put_number(json, "level", network->facilities[facility].level);
}

static void add_facility(TextTable *table, const Network *network, guint facility) {
  text_table_take(table, ech_label_units(network->labels[facility],
                                         ech_plan_get_units(network->plan, facility)));
  text_table_add(table,
                 ech_problem_get_level_name(network->problem, network->facilities[facility].level));
}

static void put_contributions(Json *json, const Network *network,
                              const EchContribution *contributions) {
  g_autoptr(EchResult) result = ech_result_find(network->problem, network->plan);
  g_autofree double *gains = result->flows ? ech_find_room_gains(result) : NULL;
  put_array(json, "sites");
  for (guint i = 0; i < network->count; i++) {
    put_facility(json, network, i);
    put_number(json, "served", contributions[i].served);
    put_number(json, "load", contributions[i].load);
    put_number(json, "loss_if_closed", contributions[i].loss);
    put_text(json, "parent",
             contributions[i].parent < 0 ? NULL : site_of(network, contributions[i].parent)->id);
    put_number(json, "build_order", contributions[i].order);
    put_number(json, "gain", contributions[i].gain);
    if (gains) {
      put_loads(json, result, i);
      put_number(json, "room_gain", gains[i]);
    }
    end_object(json);
  }
  end_array(json);
}

static void print_contributions(const Network *network, const EchContribution *contributions,
                                gboolean miles) {
  TextTable *table = text_table_new("rllrrrrl");
  text_table_add_titles(table, (const char *[]){N_("Order"), N_("Site"), N_("Level"), N_("Gain"),
                                                N_("Serves"), N_("Load"), N_("If closed"),
                                                N_("Depends on")});
  for (guint order = 0; order <= network->count; order++)
    for (guint i = 0; i < network->count; i++) {
      const EchContribution *contribution = &contributions[i];
      if (contribution->order != order)
        continue;
      text_table_take(table, order ? ech_format_amount(order) : g_strdup(_("Existing")));
      add_facility(table, network, i);
      text_table_take(table,
                      ech_format_objective_change(network->problem, contribution->gain, miles));
      text_table_take(table, ech_format_weight(contribution->served));
      text_table_take(table, ech_format_share(contribution->load));
      text_table_take(table,
                      ech_format_objective_change(network->problem, contribution->loss, miles));
      text_table_add(table, contribution->parent < 0 ? "" : network->labels[contribution->parent]);
    }
  text_table_finish(table);
}

static void print_room(const Network *network, gboolean miles) {
  g_autoptr(EchResult) result = ech_result_find(network->problem, network->plan);
  if (!result->flows)
    return;
  g_autofree double *gains = ech_find_room_gains(result);
  g_autofree guint *order = ech_rank_by_room(result, gains);
  g_autofree char *text = ech_describe_room(result, gains, miles);
  print_paragraph(text);
  putchar('\n');
  TextTable *table = text_table_new("llrrr");
  text_table_add_titles(table, (const char *[]){N_("Site"), N_("Level"), N_("Serves"),
                                                N_("Capacity used"), N_("A tenth more room")});
  for (guint i = 0; i < network->count; i++) {
    add_facility(table, network, order[i]);
    text_table_take(table, ech_describe_loads(result, order[i]));
    text_table_take(table, ech_format_fullness(&result->facilities[order[i]]));
    text_table_take(table, ech_format_objective_change(network->problem, gains[order[i]], miles));
  }
  text_table_finish(table);
}

static gboolean answer_sites(const Asking *asking, GError **error) {
  g_auto(Network) network = network_of(asking);
  g_autofree EchContribution *contributions =
      ech_contributions_compute(network.problem, network.plan);
  if (asking->json) {
    put_contributions(asking->json, &network, contributions);
    return TRUE;
  }
  print_contributions(&network, contributions, asking->miles);
  print_room(&network, asking->miles);
  return TRUE;
}

static gboolean read_staff_flags(Asking *asking, GError **error) {
  g_autoptr(EchWorkforce) rates = NULL;
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_project_get_problem(asking->project));
  asking->site = arguments_text(asking->call->arguments, "site");
  if (!read_workforce_tables(asking->call->arguments, TRUE, &rates, error) ||
      !read_roster_rules(asking->call->arguments, problem, error))
    return FALSE;
  ech_staffing_adopt_rules(asking->project, problem);
  if (!rates && !ech_project_get_staffing(asking->project)) {
    print_message(_("These staffing rates are made up: give your own with --jobs and --staff."));
    rates = ech_staffing_suggest_rates(problem);
  }
  if (rates)
    ech_project_set_staffing(asking->project, rates);
  return TRUE;
}

static gboolean answer_roster(const Asking *asking, GError **error) {
  g_auto(Network) network = network_of(asking);
  g_autofree double *served = ech_people_served(network.problem, network.plan);
  int chosen = -1;
  for (guint i = 0; i < network.count; i++)
    if (g_str_equal(site_of(&network, i)->id, asking->site))
      chosen = (int)i;
  if (chosen < 0)
    return arguments_reject("site", error, _("the plan opens no site with the id “%s”"),
                            asking->site);
  g_autoptr(EchProblem) problem = ech_problem_copy(network.problem);
  g_autoptr(EchProblem) staffing =
      ech_staffing_new_site_problem(network.problem, ech_project_get_staffing(asking->project),
                                    served[chosen], ech_plan_get_units(network.plan, chosen));
  ech_problem_set_kind(problem, ECH_PROBLEM_WORKFORCE);
  ech_problem_set_workforce(problem, ech_problem_get_workforce(staffing));
  ech_project_set_problem(asking->project, problem);
  if (!solve_project(asking->call, asking->project, FALSE, error))
    return FALSE;
  if (asking->json)
    put_result(asking->json, problem, ech_project_get_plan(asking->project), NULL);
  else
    print_result(problem, ech_project_get_plan(asking->project), NULL, FALSE);
  return TRUE;
}

static void put_staff_count(Json *json, const EchProblem *problem, const EchStaffCount *count) {
  put_number(json, "people", count->people);
  put_number(json, "workers", count->workers);
  put_number(json, "cost", count->cost);
  if (ech_problem_has_allowance(problem)) {
    put_number(json, "posts", ech_problem_add_allowance(problem, count->workers));
    put_number(json, "cost_of_posts", ech_problem_add_allowance(problem, count->cost));
  }
}

static void put_staffing(Json *json, const Network *network, const EchStaffing *staffing) {
  put_staff_count(json, network->problem, &staffing->total);
  put_text(json, "status", staffing->optimal ? "optimal" : "feasible");
  put_array(json, "sites");
  for (guint i = 0; i < network->count; i++) {
    put_facility(json, network, i);
    put_staff_count(json, network->problem, &staffing->facilities[i]);
    end_object(json);
  }
  end_array(json);
}

static void add_staff_count(TextTable *table, const EchStaffCount *count) {
  text_table_take(table, ech_format_weight(count->people));
  text_table_take(table, ech_format_amount(count->workers));
  text_table_take(table, ech_format_amount(count->cost));
}

static void print_staffing(const Network *network, const EchStaffing *staffing) {
  TextTable *table = text_table_new("llrrr");
  text_table_add_titles(table, (const char *[]){N_("Site"), N_("Level"), N_("Serves"),
                                                N_("Workers"), N_("Cost a week")});
  for (guint i = 0; i < network->count; i++) {
    add_facility(table, network, i);
    add_staff_count(table, &staffing->facilities[i]);
  }
  text_table_add(table, _("Total"));
  text_table_add(table, "");
  add_staff_count(table, &staffing->total);
  text_table_finish(table);
  g_autofree char *totals = ech_describe_staffing(network->problem, &staffing->total);
  if (ech_problem_has_allowance(network->problem))
    print_paragraph(totals);
}

static gboolean answer_staff(const Asking *asking, GError **error) {
  if (asking->site)
    return answer_roster(asking, error);
  g_auto(Network) network = network_of(asking);
  g_autoptr(EchStaffing) staffing =
      ech_staffing_solve(network.problem, network.plan, ech_project_get_staffing(asking->project),
                         &asking->call->monitor, error);
  if (staffing && asking->json)
    put_staffing(asking->json, &network, staffing);
  else if (staffing)
    print_staffing(&network, staffing);
  return staffing != NULL;
}

const Question sites_question = {"sites", TRUE, NULL, answer_sites};
const Question staff_question = {"staff", TRUE, read_staff_flags, answer_staff};
