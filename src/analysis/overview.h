/* The figures that a coverage plan gives under every goal. */
#pragma once

#include "analysis/closures.h"
#include "analysis/trips.h"

#include <echelon/analysis.h>

/* Trips lead to the nearest facility, for everybody, covered or not. */
typedef struct {
  EchResult *result;
  double objective;
  gboolean has_cover; /* FALSE when there is no radius to be within */
  double total, covered;
  double today, covered_today; /* of the existing facilities alone; NAN without any */
  double mean_trip;            /* to the basic service, of those who have a way there */
  double mean_advanced_trip;   /* NAN with one level */
  double ninth_decile;         /* INFINITY when over a tenth have no way */
  double without_way;          /* people: the costs lack their pairs, or end short of them */
  EchZoneFigures worst_zone;   /* its name is NULL without zones */
  guint n_zones_without_cover;
  double spent;          /* NAN without a budget */
  EchClosures *closures; /* NULL when nothing closes */
} EchOverview;

/* NULL without a plan, and unless the problem is coverage. */
EchOverview *ech_overview_new(const EchProblem *problem, const EchPlan *plan);
void ech_overview_free(EchOverview *overview);

/* The goal's result: "91.4 % covered", "Mean trip 7.2 km" or "90 % within 8 min". */
char *ech_overview_dup_headline(const EchOverview *overview, gboolean miles);
/* A few words to stand below it, such as "4,391,000 of 4,804,000 people". */
char *ech_overview_dup_caption(const EchOverview *overview, gboolean miles);
/* The EchFigures that follow: cover, trips, the worst zone, money, closures and today. */
GArray *ech_overview_list_figures(const EchOverview *overview, gboolean miles);

/* The figures for data files, in the problem's units. Which there are depends on the problem alone;
 * one that has no meaning is NAN. Returns how many. */
typedef struct {
  const char *key;
  double value;
} EchNamedFigure;
#define ECH_N_OVERVIEW_FIGURES 11
guint ech_overview_name_figures(const EchOverview *overview, EchNamedFigure *figures);

/* Why a coverage plan covers nobody, and what to try. NULL for any other plan. */
char *ech_explain_no_cover(const EchProblem *problem, const EchPlan *plan, gboolean miles);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchOverview, ech_overview_free)
