/* What a level's facilities are, as far as its name tells. */
#pragma once

#include <echelon/problem.h>

typedef enum {
  ECH_TRADE_UNKNOWN,
  ECH_TRADE_HEALTH,
  ECH_TRADE_FIRE,
  ECH_TRADE_AMBULANCE,
  ECH_TRADE_GOODS,
  ECH_N_TRADES,
} EchTrade;

EchTrade ech_problem_guess_trade(const EchProblem *problem);

/* "1 hospital" or "30 clinics", as the object of a verb. */
char *ech_describe_facilities(const EchProblem *problem, guint level, guint count);
