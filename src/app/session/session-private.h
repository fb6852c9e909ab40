/* What session.c and session-solving.c share. */
#pragma once

#include "app/session/history.h"
#include "app/session/selection.h"
#include "app/session/session.h"
#include "app/session/solve-job.h"

typedef struct {
  EchSolveJob *job;
  gboolean asked;        /* by Solve, and not by an edit; the job may be waiting for a hold */
  gboolean for_preview;  /* the job, or what was found, follows a radius that is being dragged */
  gboolean announced;    /* what "solving-changed" last stood for */
  EchProject *found;     /* a job's project with its best plan, until the history has that plan */
  EchProblem *attempted; /* an edit is solved once, whatever comes of it */
  GError *failure;
  GArray *progress; /* EchOutcome */
  guint holds;
  guint grace; /* how long Stop still waits for the solver */
} EchSolving;

struct _EchSession {
  GObject parent_instance;
  EchHistory *history;
  EchProject *preview;
  EchProject *shown;
  EchSavedView view;
  gboolean blank, asks_purpose;
  guint n_openings;
  char *path;
  guint64 saved_revision;
  EchSelection selections[2]; /* by role */
  EchRoads *roads;
  EchSolving solving;
};

/* Brings what is on show, the selection and the solver up to date, and tells the parts. */
void ech_session_refresh(EchSession *self);

/* A copy of the project with the plan that the solver has found so far. */
EchProject *ech_session_add_found_plan(EchSession *self, const EchProject *project);
/* Each ends or keeps the solve, before the project takes its place in the history or on show. */
void ech_session_prepare_edit(EchSession *self, const EchProject *project);
void ech_session_prepare_preview(EchSession *self, const EchProject *project);
void ech_session_prepare_amendment(EchSession *self, const EchProject *project);
/* After a commit: what was solved for the preview now belongs to the new step. */
void ech_session_adopt_preview_solve(EchSession *self);
/* Ends the solve and forgets its plan. */
void ech_session_drop_solve(EchSession *self);
/* Starts a solve that is due, and announces a start or an end. */
void ech_session_update_solving(EchSession *self);
