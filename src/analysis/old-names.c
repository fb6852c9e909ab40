/* Functions under the names that version 0.1 exported. */
#include <echelon/analysis.h>

EchWorth *ech_worth_compute(const EchProblem *problem, const EchPlan *plan) {
  return ech_contributions_compute(problem, plan);
}

const char *ech_standing_get_id(EchStanding standing) {
  return ech_service_status_get_id(standing);
}

char *ech_standing_describe(const EchProblem *problem, EchStanding standing) {
  return ech_service_status_describe(problem, standing);
}
