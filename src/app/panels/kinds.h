/* What the window shows for each kind of problem. Texts are untranslated. */
#pragma once

#include "app/panels/summary.h"
#include "app/session/session.h"

typedef struct {
  const char *icon;
  const char *purpose; /* NULL where the goal is chosen */
  void (*add_rules)(GtkBox *box, EchSession *session);
  void (*summarise)(EchSummary *summary, const EchProblem *problem, const EchPlan *plan);
} EchKindLook;

const EchKindLook *ech_kind_get_look(EchProblemKind kind);
