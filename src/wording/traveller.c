#include "wording/traveller.h"

#include "wording/describe.h"

#include <glib/gi18n-lib.h>

char *ech_describe_traveller(const EchCostTable *table) {
  static const char *const modes[ECH_N_TRAVEL_MODES] = {
      [ECH_MODE_CAR] = N_("By car"),
      [ECH_MODE_EMERGENCY] = N_("Emergency vehicle"),
      [ECH_MODE_WALK] = N_("On foot"),
      [ECH_MODE_BIKE] = N_("By bicycle"),
  };
  const EchTraveller *traveller = ech_cost_table_get_traveller(table);
  const char *mode = _(modes[traveller->mode]);
  if (ech_cost_table_get_origin(table)->unit != ECH_UNIT_MINUTES)
    return g_strdup(mode);
  g_autofree char *wait = ech_format_distance(traveller->ferry_wait, ECH_UNIT_MINUTES, FALSE);
  g_autofree char *turn_out = ech_format_distance(traveller->turn_out, ECH_UNIT_MINUTES, FALSE);
  return traveller->turn_out > 0
             ? g_strdup_printf(_("%s, with %s to turn out and %s to wait for a ferry"), mode,
                               turn_out, wait)
             : g_strdup_printf(_("%s, with %s to wait for a ferry"), mode, wait);
}
