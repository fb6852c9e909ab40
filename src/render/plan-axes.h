/* The axes on which plans are charted, for the window and the report. */
#pragma once

#include "render/chart.h"

#include <echelon/problem.h>

/* People as a share of all, trips as a mean, and distances in the unit that is read. */
EchAxis ech_objective_axis(const EchProblem *problem, gboolean miles);
double ech_objective_to_height(const EchProblem *problem, double objective, gboolean miles);

/* A place in the trade-off (see ech_trade_off_locate()) on its axes. */
EchPoint ech_trade_off_to_chart(const EchProblem *problem, EchPoint at, gboolean miles);
/* Without series. */
EchChart ech_trade_off_chart(const EchProblem *problem, gboolean miles);
