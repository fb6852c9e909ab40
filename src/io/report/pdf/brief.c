#include "io/report/pdf/brief.h"

#include "analysis/overview.h"
#include "analysis/studies.h"
#include "model/limits.h"
#include "model/shifts.h"
#include "wording/describe.h"
#include "wording/facilities.h"
#include "wording/rules.h"

#include <glib/gi18n-lib.h>

/* More sites than this are counted, and not named. */
#define MAX_NAMED 5

void ech_brief_clear(EchBrief *brief) {
  g_free(brief->action);
  g_free(brief->gain);
  g_free(brief->cost);
}

/* "A, B and C", or NULL for none. */
static char *join_list(const GPtrArray *items) {
  if (items->len < 2)
    return items->len > 0 ? g_strdup(items->pdata[0]) : NULL;
  g_autoptr(GString) head = g_string_new(items->pdata[0]);
  for (guint i = 1; i + 1 < items->len; i++)
    g_string_append_printf(head, ", %s", (const char *)items->pdata[i]);
  /* Translators: the end of a list. */
  return g_strdup_printf(_("%s and %s"), head->str, (const char *)items->pdata[items->len - 1]);
}

/* What to build */

typedef enum { ADDED, MOVED, CLOSED, N_CHANGES } Change;

typedef struct {
  guint count;
  GPtrArray *names;
} Changed;

/* Takes the name. */
static void note_change(Changed *changed, guint count, char *name) {
  changed->count += count;
  g_ptr_array_add(changed->names, name);
}

static void gather_changes(const EchPdf *pdf, const EchClosures *closures, guint level,
                           Changed *changes) {
  guint count;
  const EchFacility *open = ech_plan_get_facilities(pdf->plan, &count);
  g_autofree guint8 *is_moved = g_new0(guint8, count + 1);
  for (guint i = 0; closures && i < closures->count; i++) {
    const EchClosure *closure = &closures->list[i];
    if (closure->facility.level != level)
      continue;
    if (closure->moved_to < 0) {
      note_change(&changes[CLOSED], 1, g_strdup(closure->label));
      continue;
    }
    is_moved[closure->moved_to] = TRUE;
    note_change(&changes[MOVED], 1,
                g_strdup_printf(_("from %s to %s"), closure->label, closure->new_label));
  }
  for (guint i = 0; i < count; i++) {
    guint kept = ech_facility_exists(pdf->problem, open[i]) + is_moved[i];
    guint units = ech_plan_get_units(pdf->plan, i);
    if (open[i].level == level && units > kept)
      note_change(&changes[ADDED], units - kept, g_strdup(pdf->labels[i]));
  }
}

static char *describe_changed(const EchProblem *problem, guint level, const Changed *changed) {
  g_autofree char *counted = ech_describe_facilities(problem, level, changed->count);
  guint n_sites = changed->names->len;
  if (n_sites < changed->count && n_sites > MAX_NAMED)
    return g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%s at %u site", "%s at %u sites", n_sites),
                           counted, n_sites);
  if (n_sites > MAX_NAMED)
    return g_steal_pointer(&counted);
  g_autofree char *names = join_list(changed->names);
  return g_strdup_printf("%s (%s)", counted, names);
}

static char *describe_changes(const EchPdf *pdf, const EchClosures *closures) {
  /* By the changes that there are, a bit for each. */
  static const char *const sentences[1 << N_CHANGES] = {
      N_("Build nothing: keep the facilities of today."),
      N_("Add %s."),
      N_("Move %s."),
      N_("Add %s, and move %s."),
      N_("Close %s."),
      N_("Add %s, and close %s."),
      N_("Move %s, and close %s."),
      N_("Add %s, move %s, and close %s."),
  };
  g_autoptr(GPtrArray) objects = g_ptr_array_new_with_free_func(g_free);
  GPtrArray *by_level[N_CHANGES];
  for (Change change = 0; change < N_CHANGES; change++)
    by_level[change] = g_ptr_array_new_with_free_func(g_free);
  for (guint level = 1; level <= ech_problem_get_n_levels(pdf->problem); level++) {
    Changed changes[N_CHANGES];
    for (Change change = 0; change < N_CHANGES; change++)
      changes[change] = (Changed){0, g_ptr_array_new_with_free_func(g_free)};
    gather_changes(pdf, closures, level, changes);
    for (Change change = 0; change < N_CHANGES; change++) {
      if (changes[change].count > 0)
        g_ptr_array_add(by_level[change], describe_changed(pdf->problem, level, &changes[change]));
      g_ptr_array_unref(changes[change].names);
    }
  }
  guint present = 0;
  for (Change change = 0; change < N_CHANGES; change++) {
    if (by_level[change]->len > 0) {
      present |= 1U << change;
      g_ptr_array_add(objects, join_list(by_level[change]));
    }
    g_ptr_array_unref(by_level[change]);
  }
  guint count;
  ech_plan_get_facilities(pdf->plan, &count);
  if (present == 0 && count == 0)
    return g_strdup(_("Build nothing: this plan has no facilities."));
  g_ptr_array_set_size(objects, N_CHANGES);
  return g_strdup_printf(_(sentences[present]), objects->pdata[0], objects->pdata[1],
                         objects->pdata[2]);
}

/* What it gains */

/* "30,600 people (4.1 %)". */
static char *describe_some(const EchOverview *overview, double weight) {
  const EchProblem *problem = overview->result->problem;
  g_autofree char *share = ech_format_share(ech_result_get_share(overview->result, weight));
  if (ech_weighs_in_shares(problem))
    return g_strdup_printf(_("%s of the people"), share);
  g_autofree char *people = ech_describe_people(problem, weight);
  return g_strdup_printf("%s (%s)", people, share);
}

/* Each has the plan's figure, then what qualifies it, and the second sentence also today's. */
typedef struct {
  const char *alone, *against_today;
} Gain;

static const Gain gains[ECH_N_GOALS] = {
    [ECH_GOAL_COVER] = {N_("This brings %s within %s of a facility."),
                        N_("This brings %s within %s of a facility, against %s today.")},
    [ECH_GOAL_TRAVEL] = {N_("The mean trip is then %s, and nine in ten have a facility within %s."),
                         N_("The mean trip is then %1$s, against %3$s today, and nine in ten have "
                            "a facility within %2$s.")},
    [ECH_GOAL_WORST] = {N_("A reach of %s can then be promised to %s of all."),
                        N_("A reach of %s can then be promised to %s of all, against %s today.")},
    [ECH_GOAL_BACKUP] =
        {N_("At any moment, this gives %s a free unit within %s."),
         N_("At any moment, this gives %s a free unit within %s, against %s today.")},
};

static const Gain two_level_gains[ECH_N_GOALS] = {
    [ECH_GOAL_COVER] = {N_("This brings %s within reach of both services."),
                        N_("This brings %s within reach of both services, against %s today.")},
    [ECH_GOAL_BACKUP] =
        {N_("At any moment, this gives %s a free unit and the advanced service within reach."),
         N_("At any moment, this gives %s a free unit and the advanced service within reach, "
            "against %s today.")},
};

/* For trips whose ninth decile is not known. */
static const Gain mean_trip_gain = {N_("The mean trip is then %s."),
                                    N_("The mean trip is then %s, against %s today.")};

static const Gain capacity_gain = {N_("This gives %s a place within reach."),
                                   N_("This gives %s a place within reach, against %s today.")};

static char *describe_gain(const EchPdf *pdf, const EchOverview *overview) {
  const EchProblem *problem = pdf->problem;
  if (!isfinite(overview->objective) && overview->result->flows)
    return g_strdup(_("The sites have no room for everybody."));
  if (!isfinite(overview->objective))
    return g_strdup(_("Too many have no way to any facility for the goal to be measured."));
  EchGoalId goal = ech_problem_get_goal(problem);
  gboolean miles = pdf->options.picture.miles, is_distance = ech_objective_is_distance(problem);
  g_autofree char *figure = is_distance ? ech_format_objective(problem, overview->objective, miles)
                                        : describe_some(overview, overview->objective);
  g_autofree char *today =
      is_distance ? ech_format_objective(problem, overview->today, miles)
                  : ech_format_share(ech_result_get_share(overview->result, overview->today));
  gboolean has_today = isfinite(overview->today);
  const Gain *bare = overview->result->flows && goal == ECH_GOAL_COVER ? &capacity_gain
                     : goal == ECH_GOAL_TRAVEL && !isfinite(overview->ninth_decile)
                         ? &mean_trip_gain
                     : ech_problem_get_n_levels(problem) > 1 && two_level_gains[goal].alone
                         ? &two_level_gains[goal]
                         : NULL;
  if (bare)
    return g_strdup_printf(_(has_today ? bare->against_today : bare->alone), figure, today);
  g_autofree char *detail =
      goal == ECH_GOAL_WORST
          ? ech_format_percent_rule(problem, ECH_RULE_SHARE)
          : ech_pdf_format_distance(
                pdf, problem, is_distance ? overview->ninth_decile : overview->result->radii.r1);
  return g_strdup_printf(_(has_today ? gains[goal].against_today : gains[goal].alone), figure,
                         detail, today);
}

/* What it costs */

static char *format_staff_cost(const EchPdf *pdf) {
  return pdf->staffing
             ? ech_format_amount(ech_problem_add_allowance(pdf->problem, pdf->staffing->total.cost))
             : NULL;
}

/* Where no money is known, the cost is what people lose or still lack. */
static char *describe_unpriced(const EchOverview *overview) {
  double farther = overview->closures ? overview->closures->losers.farther : 0;
  double left_out = overview->has_cover ? overview->total - overview->covered : 0;
  if (farther <= 0 && left_out <= 1e-9 * overview->total)
    return g_strdup(_("The cost is not known, as no prices were given."));
  g_autofree char *people = describe_some(overview, farther > 0 ? farther : left_out);
  return g_strdup_printf(
      farther > 0 ? _("No prices were given, but the plan means longer trips for %s.")
      : overview->result->turned_away > 0
          ? _("No prices were given, but the plan leaves %s out of reach or without a place.")
          : _("No prices were given, but the plan leaves %s out of reach."),
      people);
}

static char *describe_cost(const EchPdf *pdf, const EchOverview *overview) {
  double price = ech_plan_sum_prices(pdf->plan, pdf->problem);
  g_autofree char *building = ech_format_amount(price), *staff = format_staff_cost(pdf);
  g_autofree char *budget =
      ech_format_amount(ech_problem_get_rule(pdf->problem, ECH_RULE_BUDGET, 0));
  if (ech_rule_is_in_force(pdf->problem, ECH_RULE_BUDGET))
    return staff ? g_strdup_printf(_("Building costs %s of a budget of %s, and staffing all the "
                                     "sites costs %s a week."),
                                   building, budget, staff)
                 : g_strdup_printf(_("Building costs %s of a budget of %s."), building, budget);
  if (price > 0)
    return staff ? g_strdup_printf(
                       _("Building costs %s, and staffing all the sites costs %s a week."),
                       building, staff)
                 : g_strdup_printf(_("Building costs %s."), building);
  return staff
             ? g_strdup_printf(
                   _("Staffing all the sites costs %s a week; no prices were given for building."),
                   staff)
             : describe_unpriced(overview);
}

EchBrief ech_brief_coverage(const EchPdf *pdf) {
  g_autoptr(EchOverview) overview = ech_overview_new(pdf->problem, pdf->plan);
  return (EchBrief){describe_changes(pdf, overview->closures), describe_gain(pdf, overview),
                    describe_cost(pdf, overview)};
}

/* Supply */

static char *describe_supply_gain(const EchPdf *pdf, const EchSupplyScore *score) {
  if (score->n_unfed > 0)
    return g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "This leaves %u client without supply.",
                                       "This leaves %u clients without supply.", score->n_unfed),
                           score->n_unfed);
  g_autoptr(EchPlan) existing = ech_plan_new();
  ech_plan_open_existing(existing, pdf->problem);
  double saving = ech_evaluate(pdf->problem, existing) - score->cost;
  if (isfinite(saving) && saving > 0) {
    g_autofree char *amount = ech_format_amount(saving);
    return g_strdup_printf(
        _("Every client is then supplied, for %s less than from the sites of today."), amount);
  }
  g_autoptr(EchAccessStudy) study = ech_access_study_new(pdf->problem, pdf->plan);
  if (study->spread.n_bins == 0)
    return g_strdup(_("Every client is then supplied."));
  g_autofree char *leg = ech_pdf_format_distance(pdf, pdf->problem, study->spread.mean);
  return g_strdup_printf(_("Every client is then supplied, from %s away on average."), leg);
}

static char *describe_supply_cost(const EchPdf *pdf, const EchSupplyScore *score) {
  g_autofree char *all = ech_format_amount(score->cost), *staff = format_staff_cost(pdf);
  g_autofree char *fixed = ech_format_amount(score->total_fixed);
  g_autofree char *transport = ech_format_amount(score->total_transport);
  if (!isfinite(score->cost))
    return g_strdup_printf(
        _("The sites cost %s, and transport cannot be costed until all are supplied."), fixed);
  return staff ? g_strdup_printf(_("It costs %s in all, %s for the sites and %s for transport, and "
                                   "staffing adds %s a week."),
                                 all, fixed, transport, staff)
               : g_strdup_printf(_("It costs %s in all: %s for the sites and %s for transport."),
                                 all, fixed, transport);
}

EchBrief ech_brief_supply(const EchPdf *pdf) {
  const EchSupplyScore *score = ech_scene_get_result(pdf->scene)->costs;
  return (EchBrief){describe_changes(pdf, NULL), describe_supply_gain(pdf, score),
                    describe_supply_cost(pdf, score)};
}

/* Rosters */

static char *describe_hiring(const EchPdf *pdf, const EchRosterScore *score) {
  const EchWorkforce *workforce = ech_problem_get_workforce(pdf->problem);
  g_autoptr(GPtrArray) grades = g_ptr_array_new_with_free_func(g_free);
  guint n_workers = 0;
  for (guint grade = 1; grade <= ech_workforce_get_n_grades(workforce); grade++) {
    guint heads = 0;
    for (guint i = 0; i < ech_workforce_get_n_contracts(workforce); i++)
      heads += ech_workforce_get_contract(workforce, i)->grade == grade ? score->head_counts[i] : 0;
    g_autofree char *label = ech_workforce_dup_grade_label(workforce, grade);
    g_autofree char *number = ech_format_amount(heads);
    if (heads > 0)
      g_ptr_array_add(grades, g_strdup_printf("%s (%s)", label, number));
    n_workers += heads;
  }
  g_autofree char *all = ech_format_amount(n_workers), *list = join_list(grades);
  if (grades->len == 0)
    return g_strdup(_("Hire nobody."));
  if (grades->len > MAX_NAMED)
    return g_strdup_printf(
        g_dngettext(GETTEXT_PACKAGE, "Hire %s worker.", "Hire %s workers.", n_workers), all);
  return g_strdup_printf(
      g_dngettext(GETTEXT_PACKAGE, "Hire %s worker: %s.", "Hire %s workers: %s.", n_workers), all,
      list);
}

static char *describe_duties(const EchRosterScore *score, guint n_nights) {
  g_autofree char *shifts = ech_format_amount(score->n_shifts),
                  *nights = ech_format_amount(n_nights);
  if (score->n_breaches > 0)
    return g_strdup_printf(
        g_dngettext(GETTEXT_PACKAGE, "The roster cannot be used as it is, since it breaks %u rule.",
                    "The roster cannot be used as it is, since it breaks %u rules.",
                    score->n_breaches),
        score->n_breaches);
  if (n_nights == 0)
    return g_strdup_printf(
        g_dngettext(GETTEXT_PACKAGE, "Every job of the week is then done, in %s shift.",
                    "Every job of the week is then done, in %s shifts.", score->n_shifts),
        shifts);
  return g_strdup_printf(
      g_dngettext(
          GETTEXT_PACKAGE, "Every job of the week is then done, in %s shift, with %s at night.",
          "Every job of the week is then done, in %s shifts, with %s at night.", score->n_shifts),
      shifts, nights);
}

static char *describe_pay(const EchProblem *problem, double cost, double premiums) {
  g_autofree char *all = ech_format_amount(cost), *part = ech_format_amount(premiums);
  g_autofree char *funded = ech_format_amount(ech_problem_add_allowance(problem, cost));
  if (ech_problem_has_allowance(problem))
    return g_strdup_printf(_("It costs %s a week, or %s with the allowance for absence."), all,
                           funded);
  return premiums > 0
             ? g_strdup_printf(_("It costs %s a week, of which %s is premiums."), all, part)
             : g_strdup_printf(_("It costs %s a week."), all);
}

EchBrief ech_brief_roster(const EchPdf *pdf) {
  g_autoptr(EchRosterScore) score = ech_roster_score_new(pdf->problem, pdf->plan);
  g_autoptr(EchShiftScore) by_shift = ech_shift_score_new(pdf->problem, pdf->plan);
  return (EchBrief){describe_hiring(pdf, score), describe_duties(score, by_shift->n_nights),
                    describe_pay(pdf->problem, score->cost, by_shift->total_premiums)};
}
