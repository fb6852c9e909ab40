/* The rules that a new project starts from, by what is being planned. */
#pragma once

#include <echelon/rules.h>

typedef enum {
  ECH_PURPOSE_HOSPITALS,
  ECH_PURPOSE_HEALTH_CENTRES,
  ECH_PURPOSE_FIRE_STATIONS,
  ECH_PURPOSE_AMBULANCES,
  ECH_PURPOSE_DEPOTS,
  ECH_PURPOSE_OTHER,
  ECH_N_PURPOSES,
} EchPurposeId;

/* One level of facilities. Distances are straight km. */
typedef struct {
  const char *name;               /* NULL for the model's own */
  double count_per_million;       /* for a million people; it grows with the root of their number */
  double most_people;             /* that one can serve, however close they live */
  double least_reach, most_reach; /* what a planner would believe; the second may be INFINITY */
} EchPurposeLevel;

/* Texts are untranslated. */
typedef struct {
  const char *title, *description;
  EchGoalId goal;
  EchDirection direction;
  EchTravelMode mode;
  guint n_levels;
  EchPurposeLevel levels[2];
} EchPurpose;

const EchPurpose *ech_purpose_get(EchPurposeId id);

/* Replaces the names, the goal, the counts, the radii and the limits by ones that suit the purpose
 * and the places. Radii are round figures in km or in `miles`. */
void ech_purpose_apply(EchProblem *problem, EchPurposeId id, gboolean miles);

/* For a problem that has just got its demand: sizes the counts, the radii and the town size for the
 * purpose that its names show. If no purpose was chosen, the names and the goal stay. */
void ech_suggest_rules(EchProblem *problem, gboolean miles);
/* Whether people come to the facilities, or are reached from them. */
EchDirection ech_suggest_direction(const EchProblem *problem);
EchTravelMode ech_suggest_mode(const EchProblem *problem);
/* Lowers the counts and town sizes that the sites cannot meet, and appends a sentence, to be freed,
 * for each. `remarks` may be NULL. */
void ech_fit_rules_to_sites(EchProblem *problem, GPtrArray *remarks);
