/* Made-up staffing rates to start from. */
#include "analysis/staffing.h"
#include "wording/facilities.h"

#include <glib/gi18n-lib.h>

#define N_WEEKDAYS 5
#define MAX_GRADES 3
#define MAX_PATTERNS 3

typedef struct {
  const char *name;
  double weekday, weekend; /* jobs for 10,000 people, on each shift */
  guint least_crew;
  double hourly_cost;
} Grade;

typedef struct {
  Grade grades[MAX_GRADES];
  gboolean day_and_night; /* two shifts of twelve hours */
} Example;

static const Example examples[ECH_N_TRADES] = {
    [ECH_TRADE_UNKNOWN] = {{{N_("Managers"), 0.1, 0, 1, 40}, {N_("Workers"), 1, 0.4, 1, 25}}},
    [ECH_TRADE_HEALTH] = {{{N_("Doctors"), 1.2, 0.5, 0, 60},
                           {N_("Nurses"), 3, 1.8, 0, 30},
                           {N_("Assistants"), 1.6, 1, 0, 20}}},
    [ECH_TRADE_FIRE] = {{{N_("Officers"), 0.1, 0.1, 1, 40}, {N_("Firefighters"), 0.5, 0.5, 4, 28}},
                        TRUE},
    [ECH_TRADE_AMBULANCE] = {{{N_("Paramedics"), 0.2, 0.2, 1, 35},
                              {N_("Drivers"), 0.2, 0.2, 1, 24}},
                             TRUE},
    [ECH_TRADE_GOODS] = {{{N_("Managers"), 0.1, 0, 1, 40},
                          {N_("Drivers"), 1, 0.3, 1, 24},
                          {N_("Loaders"), 0.8, 0.2, 1, 20}}},
};

/* Shorter weeks cost a little more by the hour, so that full-time posts come first. */
static void add_contracts(EchWorkforce *rates, const Example *example, guint grade) {
  static const EchContract patterns[2][MAX_PATTERNS] = {
      {{0, "5x8", 5, 8}, {0, "4x8", 4, 8}, {0, "3x8", 3, 8}},
      {{0, "4x12", 4, 12}, {0, "3x12", 3, 12}}};
  for (guint i = 0; i < MAX_PATTERNS; i++) {
    EchContract contract = patterns[example->day_and_night][i];
    contract.grade = grade;
    contract.cost = (example->grades[grade - 1].hourly_cost + i) * contract.days * contract.hours;
    if (contract.pattern)
      ech_workforce_set_contract(rates, ech_workforce_get_n_contracts(rates), &contract);
  }
}

static EchWorkforce *make_rates(const Example *example) {
  EchWorkforce *rates = ech_workforce_new();
  if (example->day_and_night) {
    ech_workforce_set_shift(rates, 0, C_("shift", "Day"), FALSE);
    ech_workforce_set_shift(rates, 1, C_("shift", "Night"), TRUE);
  }
  for (guint grade = 1; grade <= MAX_GRADES && example->grades[grade - 1].name; grade++) {
    const Grade *about = &example->grades[grade - 1];
    ech_workforce_set_grade(rates, grade, &(EchGrade){_(about->name)});
    for (guint shift = 0; shift < (example->day_and_night ? 2U : 1U); shift++) {
      for (guint day = 0; day < ECH_DAYS; day++)
        ech_workforce_set_jobs(rates, grade, shift, day,
                               day < N_WEEKDAYS ? about->weekday : about->weekend);
      ech_workforce_set_least_crew(rates, grade, shift, about->least_crew);
    }
    add_contracts(rates, example, grade);
  }
  return rates;
}

EchWorkforce *ech_staffing_new_example_rates(void) {
  return make_rates(&examples[ECH_TRADE_HEALTH]);
}

EchWorkforce *ech_staffing_suggest_rates(const EchProblem *problem) {
  return make_rates(&examples[ech_problem_guess_trade(problem)]);
}
