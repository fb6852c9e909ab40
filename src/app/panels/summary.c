#include "app/panels/summary.h"

#include "model/wording.h"

#include <echelon/score.h>
#include <glib/gi18n-lib.h>
#include <math.h>

static void clear_figure(gpointer data) {
  for (guint i = 0; i < ECH_SUMMARY_COLUMNS; i++)
    g_free(((EchSummaryLine *)data)->cells[i]);
}

static void clear_listed(gpointer data) {
  EchListed *listed = data;
  g_free(listed->site_id);
  g_free(listed->title);
  g_free(listed->subtitle);
  g_free(listed->value);
}

/* Takes the two values. */
static void add_figure(EchSummary *summary, const char *title, char *first, char *second) {
  EchSummaryLine figure = {{g_strdup(title), first, second}};
  g_array_append_val(summary->figures, figure);
}

static void add_heading(EchSummary *summary, const char *first, const char *second) {
  EchSummaryLine figure = {{NULL, g_strdup(first), g_strdup(second)}, TRUE};
  g_array_append_val(summary->figures, figure);
}

static void list_facility(EchSummary *summary, const EchProblem *problem, EchFacility facility,
                          double size) {
  const EchPlace *site =
      ech_places_get(ech_problem_get_places(problem, ECH_ROLE_SITES), facility.site);
  gboolean exists =
      ech_problem_get_slot(problem, facility.site, facility.level) == ECH_SLOT_EXISTING;
  EchListed listed = {
      .site_id = g_strdup(site->id),
      .level = facility.level,
      .title = g_strdup(ech_place_get_label(site)),
      .subtitle = exists ? g_strdup(_("Existing")) : NULL,
      .value = ech_format_amount(size),
      .size = size,
      .exists = exists,
  };
  g_array_append_val(summary->listed, listed);
}

static int by_size(gconstpointer a, gconstpointer b) {
  double first = ((const EchListed *)a)->size, second = ((const EchListed *)b)->size;
  return (first < second) - (first > second);
}

static int by_level(gconstpointer a, gconstpointer b) {
  int order = (int)((const EchListed *)a)->level - (int)((const EchListed *)b)->level;
  return order ? order : by_size(a, b);
}

static int by_falling_level(gconstpointer a, gconstpointer b) {
  int order = (int)((const EchListed *)b)->level - (int)((const EchListed *)a)->level;
  return order ? order : by_size(a, b);
}

static int new_first(gconstpointer a, gconstpointer b) {
  return ((const EchListed *)a)->exists - ((const EchListed *)b)->exists;
}

/* The plan of today's network, or NULL when nothing exists yet. */
static EchPlan *new_existing_plan(const EchProblem *problem) {
  g_autoptr(EchPlan) plan = ech_plan_new();
  guint count = 0;
  ech_plan_open_existing(plan, problem);
  ech_plan_get_facilities(plan, &count);
  return count > 0 ? g_steal_pointer(&plan) : NULL;
}

static void add_people(EchSummary *summary, const char *title, double people, double total) {
  add_figure(summary, title, ech_format_compact(people),
             ech_format_share(total > 0 ? people / total : 0));
}

static void summarise_coverage(EchSummary *summary, const EchProblem *problem,
                               const EchPlan *plan) {
  g_autoptr(EchCoverageScore) score = ech_coverage_score_new(problem, plan);
  g_autofree char *covered = ech_format_number(score->covered, 0);
  g_autofree char *total = ech_format_number(score->total, 0);
  g_autofree char *share = ech_format_share(score->total > 0 ? score->covered / score->total : 0);
  summary->headline = g_strdup_printf(_("%s covered"), share);
  summary->caption = g_strdup_printf(_("%s of %s people"), covered, total);
  if (ech_problem_get_n_levels(problem) > 1) {
    add_people(summary, _("Basic service"), score->with_basic, score->total);
    add_people(summary, _("Advanced service"), score->with_advanced, score->total);
  }
  add_people(summary, _("Left out"), score->total - score->covered, score->total);
  g_autoptr(EchPlan) existing = new_existing_plan(problem);
  if (existing) {
    double before = ech_evaluate(problem, existing);
    add_people(summary, _("Covered before"), before, score->total);
    add_people(summary, _("Gained by this plan"), score->covered - before, score->total);
  }
  guint count = 0;
  const EchFacility *facilities = ech_plan_get_facilities(plan, &count);
  for (guint i = 0; i < count; i++)
    list_facility(summary, problem, facilities[i],
                  facilities[i].level == 1 ? score->served_basic[i] : score->served_advanced[i]);
  g_array_sort(summary->listed, by_falling_level);
  summary->list_title = _("Open sites");
  summary->list_unit = _("People served");
}

static void add_supply_costs(EchSummary *summary, const EchProblem *problem,
                             const EchSupplyScore *score) {
  guint n_levels = ech_problem_get_n_levels(problem);
  /* Two columns of long figures would not fit the panel. */
  char *(*format)(double) = score->cost < 1e6 ? ech_format_amount : ech_format_compact;
  double fixed = 0, transport = 0;
  add_heading(summary, _("Fixed"), _("Transport"));
  for (guint i = 0; i < n_levels; i++) {
    add_figure(summary, ech_problem_get_level_name(problem, i + 1), format(score->fixed[i]),
               format(score->transport[i]));
    fixed += score->fixed[i];
    transport += score->transport[i];
  }
  if (n_levels > 1)
    add_figure(summary, _("In all"), format(fixed), format(transport));
  g_autoptr(EchPlan) existing = new_existing_plan(problem);
  double before = existing ? ech_evaluate(problem, existing) : INFINITY;
  if (isfinite(before) && isfinite(score->cost)) {
    add_figure(summary, _("Cost before"), NULL, format(before));
    add_figure(summary, before >= score->cost ? _("Saved") : _("Added"), NULL,
               format(fabs(before - score->cost)));
  }
}

/* As it is when a table of demand alone is switched to supply. */
static gboolean opening_is_free(const EchProblem *problem, const EchSupplyScore *score) {
  const EchSupplyRules *rules = ech_problem_get_supply(problem);
  for (guint i = 0; i < rules->n_levels; i++)
    if (rules->open[i] != ECH_ANY_COUNT || score->fixed[i] > 0)
      return FALSE;
  return ech_problem_count_slots(problem, rules->n_levels, ECH_SLOT_FREE) > 0;
}

static void summarise_supply(EchSummary *summary, const EchProblem *problem, const EchPlan *plan) {
  g_autoptr(EchSupplyScore) score = ech_supply_score_new(problem, plan);
  if (score->n_unfed > 0) {
    summary->headline = ech_format_number(score->n_unfed, 0);
    summary->caption = g_strdup(g_dngettext(GETTEXT_PACKAGE, "client has no supply",
                                            "clients have no supply", score->n_unfed));
  } else {
    summary->headline = ech_format_amount(score->cost);
    summary->caption = g_strdup(_("Total cost"));
  }
  if (!summary->warning && opening_is_free(problem, score))
    summary->warning = g_strdup(
        _("These sites cost nothing to open. Say how many to open, or give them fixed costs."));
  add_supply_costs(summary, problem, score);
  guint count = 0;
  const EchFacility *facilities = ech_plan_get_facilities(plan, &count);
  for (guint i = 0; i < count; i++)
    list_facility(summary, problem, facilities[i], score->facilities[i].flow);
  g_array_sort(summary->listed, by_level);
  summary->list_title = _("Open sites");
  summary->list_unit = _("Throughput");
}

static void list_contract(EchSummary *summary, const EchWorkforce *workforce, guint index,
                          guint head_count) {
  const EchContract *contract = ech_workforce_get_contract(workforce, index);
  g_autofree char *cost = ech_format_amount(contract->cost);
  EchListed listed = {
      .title = ech_workforce_dup_grade_label(workforce, contract->grade),
      .subtitle = g_strdup_printf(_("%s, at %s a week"), contract->pattern, cost),
      .value = ech_format_number(head_count, 0),
  };
  g_array_append_val(summary->listed, listed);
}

static void summarise_workforce(EchSummary *summary, const EchProblem *problem,
                                const EchPlan *plan) {
  const EchWorkforce *workforce = ech_problem_get_workforce(problem);
  g_autoptr(EchRosterScore) score = ech_roster_score_new(problem, plan);
  summary->headline = ech_format_amount(score->cost);
  summary->caption = g_strdup(_("Cost a week"));
  guint n_workers = 0, n_shifts = 0;
  const EchWorker *workers = ech_plan_get_workers(plan, &n_workers);
  for (guint i = 0; i < n_workers; i++)
    for (guint day = 0; day < ECH_DAYS; day++)
      n_shifts += workers[i].week[day] > 0;
  add_figure(summary, _("Workers"), NULL, ech_format_number(n_workers, 0));
  add_figure(summary, _("Shifts"), NULL, ech_format_number(n_shifts, 0));
  add_figure(summary, _("Shifts below grade"), NULL, ech_format_number(score->n_below_grade, 0));
  for (guint i = 0; i < ech_workforce_get_n_contracts(workforce); i++)
    if (score->head_counts[i] > 0)
      list_contract(summary, workforce, i, score->head_counts[i]);
  summary->list_title = _("Staff");
  summary->list_unit = _("Head count");
}

static const struct {
  void (*summarise)(EchSummary *summary, const EchProblem *problem, const EchPlan *plan);
  const char *above, *below; /* a plan made by hand, against the solver's */
} kinds[ECH_N_PROBLEM_KINDS] = {
    [ECH_PROBLEM_COVERAGE] = {summarise_coverage, N_("Covers %s more than the solver’s plan"),
                              N_("Covers %s fewer than the solver’s plan")},
    [ECH_PROBLEM_SUPPLY] = {summarise_supply, N_("Costs %s more than the solver’s plan"),
                            N_("Costs %s less than the solver’s plan")},
    [ECH_PROBLEM_WORKFORCE] = {summarise_workforce, N_("Costs %s more than the solver’s plan"),
                               N_("Costs %s less than the solver’s plan")},
};

static char *describe_difference(const EchProject *project, EchProblemKind kind) {
  const EchPlan *solved = ech_project_get_solved_plan(project);
  if (!solved)
    return NULL;
  double objective = ech_plan_get_outcome(ech_project_get_plan(project))->objective;
  double difference = objective - ech_plan_get_outcome(solved)->objective;
  if (!isfinite(difference))
    return NULL;
  if (fabs(difference) <= 1e-9 * fabs(objective))
    return g_strdup(_("As good as the solver’s plan"));
  g_autofree char *amount = ech_format_amount(fabs(difference));
  return g_strdup_printf(_(difference > 0 ? kinds[kind].above : kinds[kind].below), amount);
}

EchSummary *ech_summary_new(const EchProject *project) {
  const EchProblem *problem = ech_project_get_problem(project);
  const EchPlan *plan = ech_project_get_plan(project);
  EchProblemKind kind = ech_problem_get_kind(problem);
  EchSummary *summary = g_new0(EchSummary, 1);
  summary->figures = g_array_new(FALSE, FALSE, sizeof(EchSummaryLine));
  summary->listed = g_array_new(FALSE, FALSE, sizeof(EchListed));
  g_array_set_clear_func(summary->figures, clear_figure);
  g_array_set_clear_func(summary->listed, clear_listed);

  gboolean by_hand = plan && ech_plan_get_outcome(plan)->by_hand;
  g_autoptr(GError) error = NULL;
  if (!ech_problem_check(problem, &error) || (by_hand && !ech_plan_check(plan, problem, &error)))
    summary->warning = g_strdup(error->message);
  if (plan)
    kinds[kind].summarise(summary, problem, plan);
  /* The sort is stable, so each kind's own order holds within the two parts. */
  g_array_sort(summary->listed, new_first);
  if (by_hand)
    summary->difference = describe_difference(project, kind);
  return summary;
}

void ech_summary_free(EchSummary *summary) {
  g_free(summary->warning);
  g_free(summary->headline);
  g_free(summary->caption);
  g_free(summary->difference);
  g_array_unref(summary->figures);
  g_array_unref(summary->listed);
  g_free(summary);
}
