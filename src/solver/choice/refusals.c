#include "solver/choice/refusals.h"

#include "base/errors.h"
#include "base/format.h"

#include <glib/gi18n-lib.h>
#include <math.h>

char *ech_format_reached(double percent) {
  return ech_format_percent(floor(10 * MAX(percent, 0) + 1e-6) / 10, 1);
}

char *ech_blame_least_cover(double asked, double reached) {
  g_autofree char *limit = ech_format_amount(asked);
  g_autofree char *found = ech_format_reached(reached);
  return g_strdup_printf(
      _("The least cover of %s\u00a0%% (min-cover) is too high: the best plan found covers %s."),
      limit, found);
}

char *ech_blame_zone_floor(double asked, double reached, const char *lowest_zone) {
  g_autofree char *limit = ech_format_amount(asked);
  g_autofree char *found = ech_format_reached(reached);
  if (reached <= 0)
    return g_strdup_printf(_("The zone floor of %s\u00a0%% (zone-floor) is too high: the best plan "
                             "found covers nobody in "
                             "“%s”. Open more facilities, or widen their reach."),
                           limit, lowest_zone);
  return g_strdup_printf(
      _("The zone floor of %s\u00a0%% (zone-floor) is too high: the best plan found "
        "gives every zone at least %s, and “%s” is the lowest."),
      limit, found, lowest_zone);
}

gboolean ech_refuse_plan(gboolean proved, const char *reason, GError **error) {
  return ech_fail(
      error, ECH_ERROR_INFEASIBLE,
      proved ? _("No plan exists. %s") : _("No plan was found, though one may exist. %s"), reason);
}
