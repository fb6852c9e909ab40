/* The questions of the answer command. */
#pragma once

#include "analysis/counts.h"
#include "cli/commands/commands.h"
#include "cli/json.h"
#include "cli/output.h"

#include <echelon/analysis.h>
#include <echelon/project.h>
#include <echelon/roads.h>

typedef struct {
  const Invocation *call;
  EchProject *project;   /* an answer may change it; it is then saved and exported */
  const EchRoads *roads; /* may be NULL */
  Json *json;            /* NULL for text */
  gboolean miles;
  EchCurveRange range;
  EchBudgetRange budgets;
  double share, distance;
  const char *site;
} Asking;

typedef struct {
  const char *name;
  gboolean needs_plan;
  gboolean (*read_flags)(Asking *asking, GError **error); /* may be NULL */
  gboolean (*answer)(const Asking *asking, GError **error);
} Question;

extern const Question curve_question, budget_question, fewest_question, trade_off_question,
    prices_question, sites_question, left_out_question, staff_question, compare_question;
