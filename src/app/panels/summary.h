/* A project's results in words, worked out away from the main thread. */
#pragma once

#include <echelon/project.h>

#define ECH_SUMMARY_COLUMNS 3

/* A line of a small table; a cell may be NULL. */
typedef struct {
  char *cells[ECH_SUMMARY_COLUMNS];
  gboolean is_heading;
} EchSummaryLine;

/* An open facility, or a contract that is hired. */
typedef struct {
  char *site_id; /* NULL for a contract */
  guint level;   /* 0 for a contract */
  char *title, *subtitle, *value;
  double size;
  gboolean exists, closes;
  gboolean has_gauge;
  double fullness;
} EchListed;

/* Any text may be NULL. Without a plan there is only the warning. */
typedef struct {
  char *warning; /* why the problem cannot be solved, or which rule a plan made by hand breaks */
  gboolean is_infeasible; /* the warning says that no plan exists */
  gboolean miles;
  char *headline, *caption;
  char *bare_zones; /* those where nobody is covered, if a floor could be added */
  char *difference; /* of a plan made by hand from the solver's */
  GArray *figures;  /* EchSummaryLine */
  const char *list_title, *list_unit;
  GArray *listed; /* EchListed */
} EchSummary;

EchSummary *ech_summary_new(const EchProject *project, gboolean miles);
void ech_summary_free(EchSummary *summary);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchSummary, ech_summary_free)
