#include "analysis/studies.h"
#include "wording/describe.h"
#include "wording/roster.h"

#include <echelon/score.h>
#include <glib/gi18n-lib.h>

static void add_figure(gpointer figures, const char *label, char *text) {
  ech_add_figure(figures, label, text);
}

static void summarise(const EchProblem *problem, const EchPlan *plan, gboolean miles,
                      GArray *figures) {
  g_autoptr(EchRosterScore) score = ech_roster_score_new(problem, plan);

  ech_add_figure(figures, _("Cost a week"), ech_format_amount(score->cost));
  ech_describe_roster(problem, plan, add_figure, figures);
  if (score->n_breaches > 0)
    ech_add_figure(figures, _("Rules broken"), ech_format_amount(score->n_breaches));
}

const EchStudy ech_workforce_study = {summarise};
