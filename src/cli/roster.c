#include "cli/roster.h"

#include "cli/output.h"
#include "model/rules.h"
#include "model/shifts.h"
#include "wording/describe.h"

#include <echelon/score.h>
#include <glib/gi18n-lib.h>

static void warn_of_idle_rules(const EchProblem *problem) {
  if (!ech_workforce_has_nights(ech_problem_get_workforce(problem)) &&
      (ech_rule_is_in_force(problem, ECH_RULE_NIGHT_PREMIUM) ||
       ech_rule_is_in_force(problem, ECH_RULE_MAX_NIGHTS)))
    print_message(_("No shift is a night, so the rules on nights change nothing. Call a shift "
                    "“Night”, or give its hours."));
}

void print_roster(const EchProblem *problem, const EchPlan *plan) {
  warn_of_idle_rules(problem);
  const EchWorkforce *workforce = ech_problem_get_workforce(problem);
  g_autoptr(EchRosterScore) score = ech_roster_score_new(problem, plan);
  g_autoptr(EchShiftScore) by_shift = ech_shift_score_new(problem, plan);
  gboolean has_posts = ech_problem_has_allowance(problem);
  TextTable *table = text_table_new(has_posts ? "llrrr" : "llrr");
  text_table_add_titles(table, (const char *[]){N_("Grade"), N_("Pattern"), N_("Workers"),
                                                N_("Cost"), N_("Posts to fund")});
  for (guint i = 0; i < ech_workforce_get_n_contracts(workforce); i++) {
    const EchContract *contract = ech_workforce_get_contract(workforce, i);
    if (score->head_counts[i] == 0)
      continue;
    text_table_take(table, ech_workforce_dup_grade_label(workforce, contract->grade));
    text_table_add(table, contract->pattern);
    text_table_take(table, ech_format_amount(score->head_counts[i]));
    text_table_take(
        table, ech_format_amount(score->head_counts[i] * contract->cost + by_shift->premiums[i]));
    if (has_posts)
      text_table_take(
          table, ech_format_number(ech_problem_add_allowance(problem, score->head_counts[i]), 1));
  }
  text_table_finish(table);
}

static void put_worker(Json *json, const EchWorkforce *workforce, const EchPlan *plan,
                       guint index) {
  guint count;
  const EchWorker *worker = &ech_plan_get_workers(plan, &count)[index];
  const EchContract *contract = ech_workforce_get_contract(workforce, worker->contract);
  put_object(json, NULL);
  if (*ech_plan_get_worker_name(plan, index))
    put_text(json, "name", ech_plan_get_worker_name(plan, index));
  put_number(json, "grade", contract->grade);
  put_text(json, "pattern", contract->pattern);
  put_array(json, "week");
  for (guint day = 0; day < ECH_DAYS; day++)
    put_number(json, NULL, worker->week[day]);
  end_array(json);
  if (ech_workforce_get_n_shifts(workforce) > 0) {
    put_array(json, "shifts");
    for (guint day = 0; day < ECH_DAYS; day++)
      put_text(json, NULL,
               worker->week[day] > 0
                   ? ech_workforce_get_shift_name(workforce, ech_plan_get_shift(plan, index, day))
                   : NULL);
    end_array(json);
  }
  end_object(json);
}

void put_roster(Json *json, const EchProblem *problem, const EchPlan *plan) {
  warn_of_idle_rules(problem);
  guint count;
  ech_plan_get_workers(plan, &count);
  g_autoptr(EchShiftScore) by_shift = ech_shift_score_new(problem, plan);
  if (by_shift->total_premiums > 0)
    put_number(json, "premiums", by_shift->total_premiums);
  if (ech_problem_has_allowance(problem)) {
    put_number(json, "posts", ech_problem_add_allowance(problem, count));
    put_number(json, "cost_of_posts",
               ech_problem_add_allowance(problem, ech_evaluate(problem, plan)));
  }
  put_array(json, "workers");
  for (guint i = 0; i < count; i++)
    put_worker(json, ech_problem_get_workforce(problem), plan, i);
  end_array(json);
}
