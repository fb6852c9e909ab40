#include <echelon/samples.h>

#include "builtin-data.h"
#include "io/samples/ward.h"

#include <echelon/rules.h>
#include <glib/gi18n-lib.h>
#include <math.h>

enum { COLUMN_NAME, COLUMN_ZONE, COLUMN_LONGITUDE, COLUMN_LATITUDE, COLUMN_PEOPLE };

/* Largest first, each weighing its people divided by `people_per_unit`. */
static EchPlaces *read_towns(const char *path, double people_per_unit) {
  g_autoptr(GBytes) bytes = g_resource_lookup_data(ech_builtin_get_resource(), path, 0, NULL);
  g_auto(GStrv) lines = g_strsplit(g_bytes_get_data(bytes, NULL), "\n", -1);
  EchPlaces *towns = ech_places_new(ECH_SPACE_GLOBE);
  for (guint i = 0; lines[i] && *lines[i]; i++) {
    g_auto(GStrv) cells = g_strsplit(lines[i], "\t", -1);
    g_autofree char *id = g_strdup_printf("%u", i + 1);
    EchPlace town = {
        .id = id,
        .name = cells[COLUMN_NAME],
        .zone = cells[COLUMN_ZONE],
        .at = {g_ascii_strtod(cells[COLUMN_LONGITUDE], NULL),
               g_ascii_strtod(cells[COLUMN_LATITUDE], NULL)},
        .weight = round(g_ascii_strtod(cells[COLUMN_PEOPLE], NULL) / people_per_unit),
    };
    ech_places_append(towns, &town);
  }
  return towns;
}

static void name_levels(EchProblem *problem, const char *lower, const char *upper) {
  ech_problem_set_level_name(problem, ECH_PROBLEM_COVERAGE, 1, lower);
  ech_problem_set_level_name(problem, ECH_PROBLEM_COVERAGE, 2, upper);
}

static EchProblem *build_serbia(void) {
  g_autoptr(EchPlaces) towns = read_towns("/builtin/samples/serbia.tsv", 1);
  EchProblem *problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, towns);
  ech_problem_set_coverage(
      problem, &(EchCoverageRules){.n_levels = 2, .r1 = 20, .t1 = 25, .r2 = 70, .p = 20, .q = 12});
  ech_problem_set_rule(problem, ECH_RULE_GOAL, 0, ECH_GOAL_TRAVEL);
  ech_problem_set_rule(problem, ECH_RULE_MIN_PEOPLE, 2, 30000);
  ech_problem_set_rule(problem, ECH_RULE_ZONE_FLOOR, 0, 50);
  name_levels(problem, _("Clinics"), _("Hospitals"));
  return problem;
}

static EchProblem *build_milan(void) {
  g_autoptr(EchPlaces) towns = read_towns("/builtin/samples/milan.tsv", 1);
  /* The three largest towns have their main stations already. */
  for (guint i = 0; i < 3; i++) {
    EchPlace town = *ech_places_get(towns, i);
    town.status = ECH_SITE_EXISTING;
    town.level = 2;
    ech_places_set(towns, i, &town);
  }
  EchProblem *problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, towns);
  ech_problem_set_coverage(
      problem, &(EchCoverageRules){.n_levels = 2, .r1 = 6, .t1 = 8, .r2 = 20, .p = 18, .q = 3});
  ech_problem_set_rule(problem, ECH_RULE_MIN_PEOPLE, 2, 30000);
  ech_problem_set_rule(problem, ECH_RULE_NEAR, 0, 2);
  ech_problem_set_rule(problem, ECH_RULE_ZONE_FLOOR, 0, 50);
  name_levels(problem, _("Fire posts"), _("Main stations"));
  return problem;
}

static gboolean is_northern(const EchPlace *town) {
  static const char *const zones[] = {"Kikinda",           "Novi Sad", "Pančevo",   "Sombor",
                                      "Sremska Mitrovica", "Subotica", "Zrenjanin", NULL};
  return g_strv_contains(zones, town->zone);
}

static EchProblem *build_ambulances(void) {
  g_autoptr(EchPlaces) serbia = read_towns("/builtin/samples/serbia.tsv", 1);
  g_autoptr(EchPlaces) towns = ech_places_new(ECH_SPACE_GLOBE);
  for (guint i = 0; i < ech_places_get_count(serbia); i++) {
    EchPlace town = *ech_places_get(serbia, i);
    /* Each zone's seat has one ambulance already. */
    town.status = g_str_equal(town.name, town.zone) ? ECH_SITE_EXISTING : ECH_SITE_CANDIDATE;
    if (is_northern(&town))
      ech_places_append(towns, &town);
  }
  EchProblem *problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, towns);
  ech_problem_set_coverage(
      problem, &(EchCoverageRules){.n_levels = 1, .r1 = 15, .t1 = 20, .r2 = 60, .p = 25});
  ech_problem_set_rule(problem, ECH_RULE_GOAL, 0, ECH_GOAL_BACKUP);
  ech_problem_set_rule(problem, ECH_RULE_BUSY, 0, 35);
  ech_problem_set_rule(problem, ECH_RULE_PER_SITE, 0, 3);
  ech_problem_set_rule(problem, ECH_RULE_MIN_PEOPLE, 1, 5000);
  ech_problem_set_rule(problem, ECH_RULE_NEAR, 0, 2);
  name_levels(problem, _("Ambulances"), NULL);
  return problem;
}

/* Plants suit small towns, warehouses the great cities, and depots the towns between. */
static EchPlaces *choose_supply_sites(const EchPlaces *towns) {
  static const struct {
    char prefix;
    guint first, count, stride;
    double fixed_cost;
  } levels[] = {{'P', 130, 12, 9, 2400000}, {'W', 0, 24, 1, 700000}, {'D', 24, 100, 1, 220000}};

  EchPlaces *sites = ech_places_new(ECH_SPACE_GLOBE);
  for (guint level = 0; level < G_N_ELEMENTS(levels); level++) {
    for (guint i = 0; i < levels[level].count; i++) {
      EchPlace site = *ech_places_get(towns, levels[level].first + i * levels[level].stride);
      g_autofree char *id = g_strdup_printf("%c%u", levels[level].prefix, i + 1);
      site.id = id;
      site.level = level + 1;
      /* Land costs more in a larger town. */
      site.fixed_cost = levels[level].fixed_cost * (100 + round(sqrt(site.weight) / 4)) / 100;
      ech_places_append(sites, &site);
    }
  }
  return sites;
}

static EchProblem *build_poland(void) {
  g_autoptr(EchPlaces) towns = read_towns("/builtin/samples/poland.tsv", 100);
  g_autoptr(EchPlaces) sites = choose_supply_sites(towns);
  EchSupplyRules rules = {.n_levels = 3, .rates = {0.2, 0.5, 1.2}};
  for (guint i = 0; i < ECH_MAX_LEVELS; i++)
    rules.open[i] = ECH_ANY_COUNT;
  EchProblem *problem = ech_problem_new(ECH_PROBLEM_SUPPLY);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, towns);
  ech_problem_set_places(problem, ECH_ROLE_SITES, sites);
  ech_problem_set_supply(problem, &rules);
  return problem;
}

static const EchSample samples[] = {
    {"serbia", N_("Hospitals and clinics in Serbia"),
     N_("Real settlements and populations. The numbers of facilities and the rules are made up."),
     ECH_PROBLEM_COVERAGE, build_serbia},
    {"milan", N_("Fire stations around Milan"),
     N_("700 real towns and their populations. The stations and the rules are made up."),
     ECH_PROBLEM_COVERAGE, build_milan},
    {"ambulances", N_("Ambulances in northern Serbia"),
     N_("Real settlements and populations. The fleet, its workload and the rules are made up."),
     ECH_PROBLEM_COVERAGE, build_ambulances},
    {"poland", N_("Plants, warehouses and depots in Poland"),
     N_("Real towns. The demand, sites and costs are made up."), ECH_PROBLEM_SUPPLY, build_poland},
    {"ward", N_("A week on a hospital ward"), ECH_WARD_DESCRIPTION, ECH_PROBLEM_WORKFORCE,
     ech_build_ward},
};

const EchSample *ech_samples_get(guint *count) {
  *count = G_N_ELEMENTS(samples);
  return samples;
}

const EchSample *ech_sample_find(const char *id) {
  for (guint i = 0; i < G_N_ELEMENTS(samples); i++)
    if (g_str_equal(samples[i].id, id))
      return &samples[i];
  return NULL;
}

EchProject *ech_sample_new_project(const EchSample *sample) {
  g_autoptr(EchProblem) problem = sample->build();
  EchProject *project = ech_project_new(problem);
  ech_project_set_title(project, _(sample->title));
  return project;
}
