/* The words for a search that has ended with no plan. Shares are in per cent. */
#pragma once

#include <glib.h>

/* Rounded down, so that it can be typed in as the limit. */
char *ech_format_reached(double percent);
char *ech_blame_least_cover(double asked, double reached);
char *ech_blame_zone_floor(double asked, double reached, const char *lowest_zone);
/* Always FALSE. Only a proof lets it say that no plan exists. */
gboolean ech_refuse_plan(gboolean proved, const char *reason, GError **error);
