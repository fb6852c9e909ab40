#include "wording/traveller.h"

#include "model/land.h"
#include "wording/describe.h"

#include <glib/gi18n-lib.h>

static char *describe_land(const EchLand *land) {
  if (!land->is_cover)
    return g_strdup(_("At the speeds of a friction surface"));
  g_autoptr(GString) list = g_string_new(NULL);
  for (guint i = 0; i < land->classes->len; i++) {
    const EchLandClass *item = ech_land_get_class(land, i);
    g_autofree char *speed = ech_format_amount(item->speed);
    g_string_append(list, i > 0 ? "; " : "");
    if (item->speed == 0)
      g_string_append_printf(list, _("%s, a barrier"), item->label);
    else
      g_string_append_printf(list, item->walks ? _("%s, %s km/h on foot") : _("%s, %s km/h"),
                             item->label, speed);
  }
  return g_strdup_printf(
      land->elevation ? _("By land cover and slope: %s") : _("By land cover: %s"), list->str);
}

char *ech_describe_cost_sources(const EchCostTable *table) {
  const char *path = ech_cost_table_get_origin(table)->path;
  const EchLand *land = ech_cost_table_get_land(table);
  g_autofree char *name = path ? g_filename_display_basename(path) : g_strdup("");
  g_autofree char *heights =
      land && land->elevation ? g_filename_display_basename(land->elevation) : NULL;
  return g_strjoin(", ", name, heights, NULL);
}

char *ech_describe_traveller(const EchCostTable *table) {
  if (ech_cost_table_get_land(table))
    return describe_land(ech_cost_table_get_land(table));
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
