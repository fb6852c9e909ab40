/* The user's preferences. ui/org.echelon.Echelon.gschema.xml describes each key. */
#pragma once

#include <gio/gio.h>

#define ECH_SETTING_MILES "miles"
#define ECH_SETTING_STYLE "style"
#define ECH_SETTING_SOLVE_AS_I_EDIT "solve-as-i-edit"
#define ECH_SETTING_BASE_MAP "base-map" /* an enum: EchBaseMapChoice */
#define ECH_SETTING_TILE_URL "tile-url"
#define ECH_SETTING_MBTILES_PATH "mbtiles-path"
#define ECH_SETTING_RECENT_FILES "recent-files"
#define ECH_SETTING_WINDOW_WIDTH "window-width"
#define ECH_SETTING_WINDOW_HEIGHT "window-height"
#define ECH_SETTING_WINDOW_MAXIMIZED "window-maximized"
#define ECH_SETTING_SHOW_RULES "show-rules"
#define ECH_SETTING_SHOW_RESULTS "show-results"
#define ECH_SETTING_SHOW_TABLES "show-tables"
#define ECH_SETTING_SHOW_LEGEND "show-legend"
#define ECH_SETTING_PICTURE_WIDTH "picture-width"
#define ECH_SETTING_PICTURE_HEIGHT "picture-height"
#define ECH_SETTING_PICTURE_OF_VIEW "picture-of-view"
#define ECH_SETTING_DECIMAL_COMMAS "decimal-commas"

typedef enum { ECH_BASE_MAP_BUILT_IN, ECH_BASE_MAP_STREETS, ECH_BASE_MAP_FILE } EchBaseMapChoice;

/* Lent for the life of the program; for the main thread. */
GSettings *ech_settings(void);

gboolean ech_settings_use_miles(void);
/* Whether by preference or as the desktop has it. */
gboolean ech_settings_is_dark(void);
