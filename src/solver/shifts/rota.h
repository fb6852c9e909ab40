/* A roster without its jobs: how many workers of each offer work each week. */
#pragma once

#include "solver/shifts/weeks.h"

typedef struct {
  guint offer;
  EchWeek week;
  guint count;
} EchTeam;

/* An array of EchTeam. */
typedef GArray EchRota;

EchRota *ech_rota_new(void);
void ech_rota_add(EchRota *rota, guint offer, EchWeek week, guint count);
/* Sorts the teams, joins equal ones and drops those that do nothing. */
void ech_rota_tidy(EchRota *rota);
/* Takes off duty those whom a shift does not need, and tidies. FALSE when a job is left undone. */
gboolean ech_rota_trim(const EchRostering *rostering, EchRota *rota);
double ech_rota_get_cost(const EchRostering *rostering, const EchRota *rota);
/* `heads` is by offer. */
void ech_rota_count_heads(const EchRostering *rostering, const EchRota *rota, double *heads);

/* Gives each worker of a trimmed rota their jobs. */
EchPlan *ech_rota_to_plan(const EchRostering *rostering, const EchRota *rota);
/* Leaves out the shifts and the workers that break a rule. */
EchRota *ech_rota_from_plan(const EchRostering *rostering, const EchPlan *plan);

/* Hires, grade by grade, whoever does most jobs for the money, and trims. FALSE when those
 * available have run out. `leanings` may be NULL; it multiplies the worth of each offer's slots. */
gboolean ech_rota_complete(const EchRostering *rostering, EchRota *rota, const double *leanings);
/* Shares out nights, weekends and days, and gathers days off, where that costs nothing. */
void ech_rota_even_out(const EchRostering *rostering, EchRota *rota, GCancellable *cancellable);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchRota, g_array_unref)
