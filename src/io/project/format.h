/* The body of a project file is one GVariant. docs/project-format.md names every field. */
#pragma once

#include <echelon/project.h>

#define PLACES_TYPE "(uaya(dddduu))"
#define WORKFORCE_TYPE "(a(sad)a(usudd))"
#define TABLE_TYPE "(uayuuadduuauauad)"
#define PROBLEM_TYPE "(uuiiu(uddduu)(uadai)a(uus))"
#define PLAN_TYPE "(a(uu)a(uaq)(ddbbutddttt))"
#define OPTIONS_TYPE "(utudtda{sd})"
#define SCENARIO_TYPE "(s" PROBLEM_TYPE "m" PLAN_TYPE ")"
#define BODY_TYPE                                                                                  \
  "(sa" PLACES_TYPE "a" WORKFORCE_TYPE "a" TABLE_TYPE PROBLEM_TYPE "m" PLAN_TYPE "m" PLAN_TYPE     \
  "b" OPTIONS_TYPE "(bddd)ia" SCENARIO_TYPE ")"

/* In place of an index. */
#define NO_PART (-1)

/* The numbers of one place, laid out as GVariant lays out (dddduu). */
typedef struct {
  double x, y, weight, fixed_cost;
  guint32 level, status;
} PlaceRecord;

/* The large values, which problems and scenarios share by index. */
typedef struct {
  GPtrArray *places, *workforces, *tables;
} SharedParts;

void ech_shared_parts_init(SharedParts *parts);
void ech_shared_parts_clear(SharedParts *parts);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SharedParts, ech_shared_parts_clear)

GVariant *ech_project_encode(const EchProject *project);

/* These take untrusted data. An error says which part is wrong. */
EchProject *ech_project_decode(GVariant *body, GError **error);
gboolean ech_shared_parts_decode(SharedParts *parts, GVariant *places, GVariant *workforces,
                                 GVariant *tables, GError **error);
/* FALSE unless the array holds exactly this many amounts. */
gboolean ech_decode_amounts(GVariant *array, double *amounts, gsize count);
static inline gboolean ech_is_amount(double value) { return value >= 0 && value <= G_MAXDOUBLE; }
/* Sets the error for a damaged file. Returns NULL. */
gpointer ech_project_damaged(GError **error, const char *reason);

/* A whole file around a body. */
GBytes *ech_project_wrap(GVariant *body);
