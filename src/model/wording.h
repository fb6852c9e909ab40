/* Figures as people read them, in their locale. Never for data files. */
#pragma once

#include <echelon/plan.h>

/* With thousands marks and exactly this many decimals. */
char *ech_format_number(double value, int decimals);
/* With thousands marks, and up to two decimals where a small figure needs them. */
char *ech_format_amount(double value);
/* "6.1 M", "48 k" or "950". */
char *ech_format_compact(double value);
/* "91.4 %" for 0.914. Only a whole share reads as 100 %. */
char *ech_format_share(double share);
/* "15 km", "800 m", "9.3 mi", "8 min" or a bare number. */
char *ech_format_distance(double distance, EchUnit unit, gboolean miles);

/* "Optimal", "Within 0.4 % of the best possible", or that nothing is proved. */
char *ech_describe_proof(const EchPlan *plan);
/* "Straight lines on the globe", "Minutes by road from the site", and so on. */
char *ech_describe_distances(const EchProblem *problem);
