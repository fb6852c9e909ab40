/* Figures as people read them, in their locale. Never for data files. */
#pragma once

#include <echelon/plan.h>

/* 1, 2 or 5 times a power of ten: the greatest that is no more than `limit`. */
double ech_round_step(double limit);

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

/* Whether every demand point weighs 1, as in a table without weights: totals then count places. */
gboolean ech_counts_places(const EchProblem *problem);

/* "People covered" and its like, or "Places covered". Supply speaks of demand and throughput. */
typedef enum {
  ECH_WEIGHT_PLAIN,
  ECH_WEIGHT_IN_ALL,
  ECH_WEIGHT_COVERED,
  ECH_WEIGHT_SERVED,
  ECH_WEIGHT_GAINED,
  ECH_WEIGHT_LOST,
  ECH_N_WEIGHT_TITLES,
} EchWeightTitle;
const char *ech_weight_title(const EchProblem *problem, EchWeightTitle title);
