/* A roster as text and as JSON. */
#pragma once

#include "cli/json.h"

#include <echelon/plan.h>

/* Whom to hire, contract by contract. */
void print_roster(const EchProblem *problem, const EchPlan *plan);
void put_roster(Json *json, const EchProblem *problem, const EchPlan *plan);
