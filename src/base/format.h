/* Figures as people read them, in their locale. Never for data files. */
#pragma once

#include <echelon/costs.h>

/* 1, 2 or 5 times a power of ten: the greatest that is no more than `limit`. */
double ech_round_step(double limit);

/* With thousands marks and exactly this many decimals. */
char *ech_format_number(double value, int decimals);
/* With thousands marks, and up to two decimals where a small figure needs them. */
char *ech_format_amount(double value);
/* People or demand: whole from 100 up, as a raster's fractions of people are noise. */
char *ech_format_weight(double value);
/* "6.1 M", "48 k" or "950". */
char *ech_format_compact(double value);
/* "91.4 %" for 0.914. Only a whole share reads as 100 %. */
char *ech_format_share(double share);
/* "12.50 %" for 12.5. */
char *ech_format_percent(double percent, int decimals);
/* "15 km", "800 m", "9.3 mi", "8 min" or a bare number. */
char *ech_format_distance(double distance, EchUnit unit, gboolean miles);
