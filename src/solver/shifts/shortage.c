/* Why a week cannot be staffed. With costs set aside, the relaxation leaves as few jobs undone as
 * it can, and its prices show which contracts would help if there were more of them. */
#include "base/errors.h"
#include "model/shifts.h"
#include "solver/shifts/shifts.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MAX_NAMED 6
#define TOLERANCE 1e-6

/* Without prices, every limited contract is a suspect. */
static char *name_contracts(const EchRostering *rostering, const double *prices) {
  const EchWorkforce *workforce = ech_problem_get_workforce(rostering->problem);
  GString *text = g_string_new(NULL);
  guint count = 0;
  for (const EchOffer *offer = rostering->offers; offer < rostering->offers + rostering->n_offers;
       offer++) {
    if (!offer->is_capped ||
        (prices != NULL &&
         ech_week_find_best(rostering, offer, prices + (gsize)offer->grade * rostering->n_slots,
                            NULL) < TOLERANCE))
      continue;
    g_string_append(text, count > 0 ? ", " : "");
    if (++count > MAX_NAMED) {
      g_string_append(text, "…");
      break;
    }
    g_autofree char *label = ech_contract_dup_label(workforce, offer->contract);
    /* Translators: a contract, and how many can be hired on it. */
    g_string_append_printf(text, _("“%s” (%.0f available)"), label, offer->most);
  }
  return g_string_free(text, FALSE);
}

gboolean ech_shift_explain_shortage(const EchRun *run, const EchRostering *rostering,
                                    GError **error) {
  g_autoptr(EchMaster) master = ech_master_new(rostering, run, TRUE);
  gboolean is_short = isinf(ech_master_solve(master, INFINITY));
  g_autofree char *contracts =
      name_contracts(rostering, is_short ? ech_master_get_prices(master) : NULL);
  if (!is_short)
    return ech_fail(error, ECH_ERROR_INFEASIBLE,
                    _("The week cannot be staffed: no roster does every job and leaves everybody "
                      "their rest. Too few can be hired on %s."),
                    contracts);

  guint worst = 0;
  for (guint cell = 1; cell < rostering->n_cells; cell++)
    if (ech_master_get_undone(master, cell) > ech_master_get_undone(master, worst) + TOLERANCE)
      worst = cell;
  const EchWorkforce *workforce = ech_problem_get_workforce(rostering->problem);
  g_autofree char *grade = ech_workforce_dup_grade_label(workforce, worst / rostering->n_slots + 1);
  g_autofree char *when = ech_workforce_dup_time_label(workforce, worst % rostering->n_shifts,
                                                       worst / rostering->n_shifts % ECH_DAYS);
  guint undone = (guint)fmax(ceil(ech_master_get_cost(master) - TOLERANCE), 1);
  return ech_fail(
      error, ECH_ERROR_INFEASIBLE,
      /* Translators: a count, a grade, a day with its shift, and a list of contracts. */
      g_dngettext(GETTEXT_PACKAGE,
                  "The week cannot be staffed: at least %u job stays undone, such as %s on %s. Too "
                  "few can be hired on %s.",
                  "The week cannot be staffed: at least %u jobs stay undone, such as %s on %s. Too "
                  "few can be hired on %s.",
                  undone),
      undone, grade, when, contracts);
}
