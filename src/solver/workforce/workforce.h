/* The parts of the workforce solver. */
#pragma once

#include "solver/engine/mip.h"
#include "solver/workforce/hiring.h"

/* Spells out sufficient head counts worker by worker, in the order of the posts. */
EchPlan *ech_roster_build(const EchHiring *hiring, const double *heads);
/* By post, the shifts of each day: as few below grade as the flow finds, and evenly loaded. */
typedef guint EchDayCounts[ECH_DAYS];
EchDayCounts *ech_shifts_share(const EchHiring *hiring, const double *heads);

/* Shares seats by D'Hondt's rule among parties with positive votes; ties go to the earlier. */
void ech_dhondt(const guint *votes, guint n_parties, guint n_seats, guint *seats);

gboolean ech_workforce_classic(EchRun *run, GError **error);
gboolean ech_workforce_enumerate(EchRun *run, GError **error);
/* With `hand_over` it ends once settled, whatever the limits. */
void ech_workforce_search(EchRun *run, const EchHiring *hiring, gboolean hand_over);

EchMip *ech_workforce_model(const EchProblem *problem, GError **error);
/* Has Cbc finish from the run's best plan. The seconds may be INFINITY. */
gboolean ech_workforce_prove(EchRun *run, const EchHiring *hiring, double max_seconds,
                             GError **error);
