#include "solver/shifts/rostering.h"

#include "model/shifts.h"

#include <math.h>

#define MAX_COST_DECIMALS 4
/* A premium is a share of a week's cost over its days, and all of 1 to 7 divide this. */
#define DAYS_MULTIPLE 420
/* Below the tolerance with which the run accepts a proof. */
#define SAME_COST 1e-10

static void add_offer(EchRostering *rostering, guint contract) {
  const EchWorkforce *workforce = ech_problem_get_workforce(rostering->problem);
  const EchContract *terms = ech_workforce_get_contract(workforce, contract);
  EchOffer offer = {contract, terms->grade - 1, terms->days, terms->cost};
  for (guint slot = 0; slot < rostering->n_slots; slot++) {
    guint shift = slot % rostering->n_shifts, day = slot / rostering->n_shifts;
    double jobs = 0;
    for (guint grade = offer.grade; grade < rostering->n_grades; grade++)
      jobs += rostering->jobs[grade * rostering->n_slots + slot];
    offer.works[slot] = jobs > 0 && ech_contract_has_shift(workforce, contract, shift);
    offer.premiums[slot] = ech_problem_get_premium(rostering->problem, contract, shift, day);
    offer.most += offer.works[slot] ? jobs : 0;
  }
  int available = ech_workforce_get_available(workforce, contract);
  offer.is_capped = available >= 0 && available < offer.most;
  if (offer.most == 0)
    return;
  offer.most = offer.is_capped ? available : offer.most;
  rostering->offers[rostering->n_offers++] = offer;
}

/* The greatest common divisor; NAN when the amount is not whole. */
static double join_step(double step, double amount) {
  double whole = round(amount);
  if (isnan(step) || fabs(amount - whole) > 1e-14 * amount || amount > 1e12)
    return NAN;
  while (whole > 0) {
    double remainder = fmod(step, whole);
    step = whole;
    whole = remainder;
  }
  return step;
}

static double find_cost_step(const EchRostering *rostering) {
  for (int decimals = 0; decimals <= MAX_COST_DECIMALS; decimals++) {
    double scale = DAYS_MULTIPLE * pow(10, decimals), step = 0;
    for (guint i = 0; i < rostering->n_offers; i++) {
      step = join_step(step, rostering->offers[i].cost * scale);
      for (guint slot = 0; slot < rostering->n_slots; slot++)
        if (rostering->offers[i].works[slot])
          step = join_step(step, rostering->offers[i].premiums[slot] * scale);
    }
    if (!isnan(step))
      return step / scale;
  }
  return 0;
}

EchRostering *ech_rostering_new(const EchProblem *problem) {
  const EchWorkforce *workforce = ech_problem_get_workforce(problem);
  guint n_contracts = ech_workforce_get_n_contracts(workforce);
  EchRostering *rostering = g_new0(EchRostering, 1);
  rostering->problem = problem;
  rostering->n_grades = ech_workforce_get_n_grades(workforce);
  rostering->n_shifts = ech_workforce_count_periods(workforce);
  rostering->n_slots = ECH_DAYS * rostering->n_shifts;
  rostering->n_cells = rostering->n_grades * rostering->n_slots;
  rostering->max_nights = ech_problem_get_max_nights(problem);
  for (guint shift = 0; shift < rostering->n_shifts; shift++)
    rostering->is_night[shift] = ech_workforce_is_night(workforce, shift);
  rostering->jobs = g_new(double, rostering->n_cells);
  for (guint cell = 0; cell < rostering->n_cells; cell++)
    rostering->jobs[cell] =
        ech_workforce_get_jobs(workforce, cell / rostering->n_slots + 1, cell % rostering->n_shifts,
                               cell / rostering->n_shifts % ECH_DAYS);
  rostering->offers = g_new(EchOffer, n_contracts + 1);
  for (guint grade = 1; grade <= rostering->n_grades; grade++)
    for (guint i = 0; i < n_contracts; i++)
      if (ech_workforce_get_contract(workforce, i)->grade == grade)
        add_offer(rostering, i);
  rostering->cost_step = find_cost_step(rostering);
  return rostering;
}

void ech_rostering_free(EchRostering *rostering) {
  g_free(rostering->offers);
  g_free(rostering->jobs);
  g_free(rostering);
}

int ech_rostering_find_offer(const EchRostering *rostering, guint contract) {
  for (guint i = 0; i < rostering->n_offers; i++)
    if (rostering->offers[i].contract == contract)
      return (int)i;
  return -1;
}

double ech_rostering_round_bound(const EchRostering *rostering, double bound) {
  if (bound <= 0)
    return 0;
  if (rostering->cost_step == 0)
    return bound;
  return fmax(bound, rostering->cost_step * ceil(bound / rostering->cost_step * (1 - 1e-12)));
}

gboolean ech_rostering_rules_out(const EchRostering *rostering, double bound, double cost) {
  return ech_rostering_round_bound(rostering, bound) >= cost * (1 - SAME_COST);
}
