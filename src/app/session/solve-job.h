/* One solve in the background, with its plans brought to the main thread. */
#pragma once

#include <echelon/project.h>

typedef struct EchSolveJob EchSolveJob;

typedef struct {
  void (*improved)(gpointer owner, const EchPlan *plan);
  /* With a plan or an error. The owner must abandon the job here. */
  void (*finished)(gpointer owner, const EchPlan *plan, const GError *error);
} EchSolveJobEvents;

/* A quick job starts from the project's plan. The owner is a GObject. */
EchSolveJob *ech_solve_job_start(const EchProject *project, gboolean quick,
                                 const EchSolveJobEvents *events, gpointer owner);
const EchProject *ech_solve_job_get_project(const EchSolveJob *job);
/* Asks the solver to finish with the best plan so far. */
void ech_solve_job_stop(EchSolveJob *job);
/* Stops and releases the job without waiting. No event follows. */
void ech_solve_job_abandon(EchSolveJob *job);
