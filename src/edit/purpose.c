#include "edit/purpose.h"

#include "edit/edits.h"
#include "edit/limits.h"
#include "edit/radii.h"
#include "edit/sketch.h"
#include "model/kinds/kinds.h"
#include "model/limits.h"
#include "model/rules.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* Radii are set so that about this share of the people is within them. */
#define SHARE_IN_REACH 0.92
#define PROMISED_PERCENT 90
#define MOST_UNITS_PER_STATION 3
#define UNITS_PER_NEEDED_STATION 1.4
/* Smaller weights are calls, orders or none at all, and each place then counts as a village. */
#define LEAST_PEOPLE_PER_PLACE 20
#define PEOPLE_PER_PLACE 1000
/* A first plan must be quick to find and possible to read. */
#define MOST_PEOPLE 5e7
#define MOST_FACILITIES 150
#define LEAST_PLACES_PER_FACILITY 5
#define LEAST_SITES_PER_FACILITY 3
/* A thinly peopled region gets up to this many times the usual count. */
#define MOST_PER_USUAL 2
/* From one round count to the next. */
#define COUNT_STEP 1.25
/* For a map that has no places yet. */
#define USUAL_PER_LEAST_REACH 5
/* Where facilities exist, a plan adds at least one for so many of them. */
#define EXISTING_PER_NEW 10
/* People go farther to a hospital than to a clinic, and much farther for its advanced service. */
#define T1_PER_R1 1.3
#define R2_PER_R1 4

static const EchPurpose purposes[ECH_N_PURPOSES] = {
    [ECH_PURPOSE_HOSPITALS] = {N_("Hospitals and clinics"),
                               N_("Short trips, with hospitals in sizeable towns"),
                               ECH_GOAL_TRAVEL,
                               ECH_TRAVEL_TO_SITE,
                               ECH_MODE_CAR,
                               2,
                               {{N_("Clinics"), 14, 50000, 1.5, 30},
                                {N_("Hospitals"), 6, 300000, 6, 100}}},
    [ECH_PURPOSE_HEALTH_CENTRES] = {N_("Health centres"),
                                    N_("The most people within a walk"),
                                    ECH_GOAL_COVER,
                                    ECH_TRAVEL_TO_SITE,
                                    ECH_MODE_WALK,
                                    1,
                                    {{N_("Health centres"), 20, 50000, 1, 8}}},
    [ECH_PURPOSE_FIRE_STATIONS] = {N_("Fire stations"),
                                   N_("The best promise for nine people in ten"),
                                   ECH_GOAL_WORST,
                                   ECH_TRAVEL_FROM_SITE,
                                   ECH_MODE_EMERGENCY,
                                   1,
                                   {{N_("Fire stations"), 18, 60000, 2, 12}}},
    [ECH_PURPOSE_AMBULANCES] = {N_("Ambulances"),
                                N_("Cover even when the nearest one is out"),
                                ECH_GOAL_BACKUP,
                                ECH_TRAVEL_FROM_SITE,
                                ECH_MODE_EMERGENCY,
                                1,
                                {{N_("Ambulances"), 12, 80000, 4, 20}}},
    [ECH_PURPOSE_DEPOTS] = {N_("Depots"),
                            N_("Short deliveries"),
                            ECH_GOAL_TRAVEL,
                            ECH_TRAVEL_FROM_SITE,
                            ECH_MODE_CAR,
                            1,
                            {{N_("Depots"), 2.5, 1e6, 5, INFINITY}}},
    [ECH_PURPOSE_OTHER] = {N_("Something else"),
                           N_("The most people within a distance"),
                           ECH_GOAL_COVER,
                           ECH_TRAVEL_FROM_SITE,
                           ECH_MODE_CAR,
                           1,
                           {{NULL, 8, 200000, 0.5, INFINITY}}},
};

const EchPurpose *ech_purpose_get(EchPurposeId id) { return &purposes[id]; }

/* The purpose that gave the problem one of its names, or NULL. */
static const EchPurpose *recognise(const EchProblem *problem) {
  for (const EchPurpose *each = purposes; each < purposes + ECH_PURPOSE_OTHER; each++)
    for (guint level = 1; level <= each->n_levels; level++) {
      const char *name = ech_problem_get_own_level_name(problem, ECH_PROBLEM_COVERAGE, level);
      if (g_strcmp0(name, _(each->levels[level - 1].name)) == 0)
        return each;
    }
  return NULL;
}

EchDirection ech_suggest_direction(const EchProblem *problem) {
  const EchPurpose *purpose = ech_problem_has_reach(problem) ? recognise(problem) : NULL;
  return purpose ? purpose->direction : ECH_TRAVEL_FROM_SITE;
}

EchTravelMode ech_suggest_mode(const EchProblem *problem) {
  const EchPurpose *purpose = ech_problem_has_reach(problem) ? recognise(problem) : NULL;
  return purpose ? purpose->mode : ECH_MODE_CAR;
}

static EchRuleId count_rule(guint level) { return level == 1 ? ECH_RULE_P : ECH_RULE_Q; }

/* Of new facilities at one level. */
typedef struct {
  guint least, usual, most;
} Counts;

static guint round_count(double count) {
  return (guint)(count < 10 ? fmax(round(count), 1) : ech_round_nicely(count));
}

static Counts bracket_count(const EchProblem *problem, const EchPurposeLevel *about, guint level) {
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  double n_points = ech_places_get_count(demand), total = ech_places_total_weight(demand);
  double people = total < n_points * LEAST_PEOPLE_PER_PLACE ? n_points * PEOPLE_PER_PLACE : total;
  double usual = about->count_per_million * sqrt(fmin(people, MOST_PEOPLE) / 1e6);
  double most = fmin(MOST_FACILITIES, n_points / (LEAST_PLACES_PER_FACILITY * level));
  most = fmin(most, MOST_PER_USUAL * usual);
  double existing = ech_problem_count_slots(problem, level, ECH_SLOT_EXISTING);
  if (existing > 0)
    most = fmin(most, fmax(usual - existing, existing / EXISTING_PER_NEW));
  most = fmin(most, (double)ech_problem_count_slots(problem, level, ECH_SLOT_FREE) /
                        LEAST_SITES_PER_FACILITY);
  usual = fmin(usual, most);
  return (Counts){round_count(fmin(total / about->most_people - existing, usual)),
                  round_count(usual), round_count(most)};
}

/* Sets a level's count, and returns the straight distance that it about achieves. The `n_above`
 * new facilities of the level above give the same service. */
static double size_level(EchProblem *problem, const EchPurposeLevel *about, guint level,
                         guint n_above) {
  Counts counts = bracket_count(problem, about, level);
  g_autoptr(EchSketch) sketch = ech_sketch_new(problem, level);
  gboolean on_globe = ech_problem_get_space(problem) == ECH_SPACE_GLOBE;
  double least = on_globe ? about->least_reach : 0, most = on_globe ? about->most_reach : INFINITY;
  double reach = NAN;
  guint count = sketch ? counts.least : counts.usual;
  /* A small region stops short of the usual count, and a wide one goes past it. */
  for (guint opened = 0; sketch; count = round_count(count < 10 ? count + 1 : COUNT_STEP * count)) {
    while (opened < count + n_above && ech_sketch_open_next(sketch))
      opened++;
    reach = ech_sketch_find_reach(sketch, SHARE_IN_REACH);
    if (count >= counts.most || reach <= (count < counts.usual ? least : most))
      break;
  }
  ech_problem_set_rule(problem, count_rule(level), 0, count);
  reach = isfinite(reach) ? CLAMP(reach, least, most) : 0;
  return reach > 0 ? reach : USUAL_PER_LEAST_REACH * about->least_reach;
}

static double to_radius(const EchProblem *problem, double straight, gboolean miles) {
  double unit = miles && ech_problem_get_unit(problem) == ECH_UNIT_KM ? ECH_KM_PER_MILE : 1;
  return unit * ech_round_nicely(straight * ech_cost_per_km(ech_problem_get_costs(problem)) / unit);
}

static void size_rules(EchProblem *problem, const EchPurpose *purpose, gboolean miles) {
  gboolean two_levels = ech_problem_get_n_levels(problem) > 1;
  double r2 = two_levels ? size_level(problem, &purpose->levels[1], 2, 0) : 0;
  guint n_above = two_levels ? ech_problem_get_coverage(problem)->q : 0;
  double r1 = size_level(problem, &purpose->levels[0], 1, n_above);
  r2 = fmax(r2, fmin(R2_PER_R1 * r1, two_levels && ech_problem_get_space(problem) == ECH_SPACE_GLOBE
                                         ? purpose->levels[1].most_reach
                                         : INFINITY));
  ech_problem_set_rule(problem, ECH_RULE_R2, 0, to_radius(problem, r2, miles));
  ech_edit_set_radius(problem, 1, to_radius(problem, T1_PER_R1 * r1, miles));
  ech_edit_set_radius(problem, 0, to_radius(problem, r1, miles));
  /* More units than stations, so that the busiest districts have a second. */
  if (ech_problem_get_goal(problem) == ECH_GOAL_BACKUP)
    ech_problem_set_rule(
        problem, ECH_RULE_P, 0,
        round_count(UNITS_PER_NEEDED_STATION * ech_problem_get_coverage(problem)->p));
  if (two_levels && purpose == recognise(problem))
    ech_problem_set_rule(problem, ECH_RULE_MIN_PEOPLE, 2, ech_suggest_town_size(problem, 2));
  ech_fit_rules_to_sites(problem, NULL);
}

/* A table of costs may leave out far pairs, and then not everybody has a trip. */
static gboolean may_lack_trips(const EchProblem *problem) {
  const EchCostTable *costs = ech_problem_get_costs(problem);
  if (!costs || ech_cost_table_get_origin(costs)->source == ECH_COSTS_ROADS)
    return FALSE;
  guint n_points = ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_DEMAND));
  guint n_sites = ech_places_get_count(ech_cost_table_get_places(costs, ECH_ROLE_SITES));
  for (guint site = 0, count = 0; site < n_sites; site++) {
    ech_cost_table_get_row(costs, site, ECH_ROLE_DEMAND, &count);
    if (count < n_points)
      return TRUE;
  }
  return FALSE;
}

void ech_purpose_apply(EchProblem *problem, EchPurposeId id, gboolean miles) {
  const EchPurpose *purpose = &purposes[id];
  ech_problem_set_kind(problem, ECH_PROBLEM_COVERAGE);
  for (EchRuleId rule = 0; rule < ECH_N_RULES; rule++)
    if (ech_rule_get(rule)->kind == ech_problem_get_kind(problem))
      ech_problem_reset_rule(problem, rule);
  for (guint i = 0; i < G_N_ELEMENTS(purpose->levels); i++) {
    const char *name = purpose->levels[i].name;
    ech_problem_set_level_name(problem, ECH_PROBLEM_COVERAGE, i + 1, name ? _(name) : NULL);
  }
  gboolean needs_every_trip = !ech_coverage_goals[purpose->goal].has_fixed_reach;
  ech_problem_set_rule(problem, ECH_RULE_COVERAGE_LEVELS, 0, purpose->n_levels);
  ech_problem_set_rule(problem, ECH_RULE_GOAL, 0,
                       needs_every_trip && may_lack_trips(problem) ? ECH_GOAL_COVER
                                                                   : purpose->goal);
  ech_problem_set_rule(problem, ECH_RULE_SHARE, 0, PROMISED_PERCENT);
  ech_problem_set_rule(problem, ECH_RULE_PER_SITE, 0, MOST_UNITS_PER_STATION);
  size_rules(problem, purpose, miles);
}

void ech_suggest_rules(EchProblem *problem, gboolean miles) {
  /* A supply project gets them too, for when its kind is changed. */
  EchProblemKind kind = ech_problem_get_kind(problem);
  ech_problem_set_kind(problem, ECH_PROBLEM_COVERAGE);
  const EchPurpose *purpose = recognise(problem);
  guint n_levels = ech_problem_get_n_levels(problem);
  if (!purpose || purpose->n_levels != n_levels)
    purpose = &purposes[n_levels > 1 ? ECH_PURPOSE_HOSPITALS : ECH_PURPOSE_OTHER];
  size_rules(problem, purpose, miles);
  ech_problem_set_kind(problem, kind);
}

static void remark(GPtrArray *remarks, const char *sentence) {
  if (remarks && !g_ptr_array_find_with_equal_func(remarks, sentence, g_str_equal, NULL))
    g_ptr_array_add(remarks, g_strdup(sentence));
}

static double count_room(const EchProblem *problem, guint level, double enough) {
  guint n_sites = ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_SITES));
  double room = 0;
  for (guint site = 0; site < n_sites && room < enough; site++)
    room += ech_problem_count_room(problem, site, level);
  return room;
}

void ech_fit_rules_to_sites(EchProblem *problem, GPtrArray *remarks) {
  if (!ech_problem_has_reach(problem) ||
      ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_SITES)) == 0)
    return;
  for (guint level = 1; level <= ech_problem_get_n_levels(problem); level++) {
    double wanted = ech_problem_get_rule(problem, count_rule(level), 0);
    double town_size = ech_problem_get_rule(problem, ECH_RULE_MIN_PEOPLE, level);
    gboolean has_positions = ech_problem_get_space(problem) != ECH_SPACE_NONE;
    if (isnan(wanted) || (has_positions && count_room(problem, level, wanted) >= wanted))
      continue;
    ech_problem_set_rule(problem, ECH_RULE_MIN_PEOPLE, level, NAN);
    double room = count_room(problem, level, wanted);
    if (room < wanted) {
      ech_problem_set_rule(problem, count_rule(level), 0, room);
      remark(remarks,
             _("The number of facilities to open drops to the number of candidate sites."));
    }
    if (town_size > 0) {
      double possible = ech_suggest_town_size(problem, level);
      ech_problem_set_rule(problem, ECH_RULE_MIN_PEOPLE, level,
                           possible > town_size ? town_size : possible);
      remark(remarks, _("The least town size is eased, so that enough sites meet it."));
    }
  }
}
