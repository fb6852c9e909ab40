/* What problems and plans are called, in the user's language. */
#pragma once

#include "base/format.h"

#include "model/place-fields.h"

#include <echelon/score.h>

/* "Optimal", "Within 0.4 % of the best possible", or that nothing is proved. */
char *ech_describe_proof(const EchPlan *plan);
/* "Straight lines on the globe", "Minutes by road from the site", and so on. */
char *ech_describe_distances(const EchProblem *problem);

/* Whether every demand point weighs 1, as in a table without weights: totals then count places. */
gboolean ech_counts_places(const EchProblem *problem);

/* Whether the weights add up to one. They are then shown in per cent, as they count no people. */
gboolean ech_weighs_in_shares(const EchProblem *problem);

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

/* The field's title as it suits the problem: a weight is people, or a demand for goods. */
const char *ech_place_field_get_title(const EchPlaceField *field, const EchProblem *problem);
/* In a word or three, such as "No basic service". */
const char *ech_service_status_get_title(const EchProblem *problem, EchServiceStatus status);

/* What the objective is, such as "People covered" or "Mean trip". */
const char *ech_objective_title(const EchProblem *problem);
/* Whether people read it as a distance or a time. */
gboolean ech_objective_is_distance(const EchProblem *problem);
/* The figure that people read for an objective, or for a difference of two: trips are a mean. */
double ech_objective_to_figure(const EchProblem *problem, double objective);
char *ech_format_objective(const EchProblem *problem, double objective, gboolean miles);
/* The same for a difference, which never reads as nothing when it is something. */
char *ech_format_objective_change(const EchProblem *problem, double change, gboolean miles);
/* "30,600", or "4.1 %" where the weights are shares. */
char *ech_format_people(const EchProblem *problem, double weight);
/* "30,600 people", or "12 places" where places are counted. */
char *ech_describe_people(const EchProblem *problem, double weight);
/* "30,600 (4.1 %)". */
char *ech_describe_part(double part, double whole);
/* As ech_format_objective(), and people with their share of all. */
char *ech_describe_objective(const EchProblem *problem, double objective, gboolean miles);
