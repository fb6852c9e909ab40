/* What the window shows for each kind of problem. */
#pragma once

#include <echelon/problem.h>

typedef struct {
  const char *icon;
  const char *view; /* the child of the window's stack of views */
  gboolean has_tables;
} EchKindLook;

const EchKindLook *ech_kind_get_look(EchProblemKind kind);
