#include "analysis/studies.h"
#include "wording/describe.h"

#include <echelon/score.h>
#include <glib/gi18n-lib.h>

static void summarise(const EchProblem *problem, const EchPlan *plan, gboolean miles,
                      GArray *figures) {
  g_autoptr(EchRosterScore) score = ech_roster_score_new(problem, plan);
  guint n_workers;
  ech_plan_get_workers(plan, &n_workers);

  ech_add_figure(figures, _("Cost a week"), ech_format_amount(score->cost));
  ech_add_figure(figures, _("Workers"), ech_format_amount(n_workers));
  ech_add_figure(figures, _("Shifts"), ech_format_amount(score->n_shifts));
  ech_add_figure(figures, _("Shifts below grade"), ech_format_amount(score->n_below_grade));
  if (score->n_breaches > 0)
    ech_add_figure(figures, _("Rules broken"), ech_format_amount(score->n_breaches));
}

const EchStudy ech_workforce_study = {summarise};
