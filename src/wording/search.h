/* Finds places and built-in towns by name, whatever its case and accents. */
#pragma once

#include <echelon/problem.h>

typedef struct {
  char *name, *detail;
  gboolean is_town; /* a built-in one, and no place of the problem */
  EchRole role;
  guint index;
  EchPoint at;
} EchFound;

/* Of EchFound, the likeliest first. Ids match only as a whole. */
GArray *ech_search_places(const EchProblem *problem, const char *text, guint most);
