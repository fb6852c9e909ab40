/* Tries every set of head counts, to check the other algorithms on tiny cases. */
#include "solver/workforce/workforce.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MAX_COMBINATIONS 2e7

/* Counts on like an odometer. Costs are not negative, so a wheel that makes the plan as dear as the
 * best so far turns over at once. FALSE after the last combination. */
static gboolean advance(const EchHiring *hiring, double *heads, double best_cost) {
  for (guint post = hiring->n_posts; post-- > 0;) {
    heads[post]++;
    if (heads[post] <= hiring->posts[post].most && ech_hiring_cost(hiring, heads) < best_cost)
      return TRUE;
    heads[post] = 0;
  }
  return FALSE;
}

gboolean ech_workforce_enumerate(EchRun *run, GError **error) {
  g_autoptr(EchHiring) hiring =
      ech_hiring_new(ech_problem_get_workforce(ech_run_get_problem(run)), ECH_HIRE_ANY);
  double combinations = 1;
  for (guint post = 0; post < hiring->n_posts; post++)
    combinations *= hiring->posts[post].most + 1;
  if (combinations > MAX_COMBINATIONS) {
    g_set_error_literal(error, ECH_ERROR, ECH_ERROR_TOO_LARGE,
                        _("There are more than 20 million sets of head counts, which is too many "
                          "to enumerate. Use the hybrid or the exact algorithm."));
    return FALSE;
  }

  g_autoptr(EchBottleneck) bottleneck = ech_bottleneck_new(hiring);
  g_autofree double *heads = g_new0(double, hiring->n_posts + 1);
  double best_cost = INFINITY;
  guint64 tried = 0;
  gboolean more = TRUE;
  for (; more && !ech_run_is_over(run); more = advance(hiring, heads, best_cost), tried++)
    if (ech_bottleneck_find(bottleneck, heads) <= 0) {
      best_cost = ech_hiring_cost(hiring, heads);
      ech_run_offer(run, ech_roster_build(hiring, heads), best_cost);
    }
  ech_run_count(run, 0, tried, 0);
  if (!more)
    ech_run_prove(run, best_cost);
  return TRUE;
}
