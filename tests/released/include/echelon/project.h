/* Everything that a .echelon file holds. Copies are cheap, so undo keeps whole projects. */
#pragma once

#include <echelon/solve.h>

G_BEGIN_DECLS

typedef struct {
  gboolean is_set; /* otherwise the map fits the data */
  EchPoint centre;
  double zoom;
} EchSavedView;

typedef struct {
  const char *name;
  const EchProblem *problem;
  const EchPlan *plan;
} EchScenario;

typedef struct EchProject EchProject;

EchProject *ech_project_new(const EchProblem *problem);
EchProject *ech_project_copy(const EchProject *project);
EchProject *ech_project_ref(const EchProject *project);
void ech_project_unref(EchProject *project);
gboolean ech_project_equal(const EchProject *a, const EchProject *b);

/* Never NULL; may be empty. */
const char *ech_project_get_title(const EchProject *project);
void ech_project_set_title(EchProject *project, const char *title);

const EchProblem *ech_project_get_problem(const EchProject *project);
/* Carries the plans over and marks them stale, unless only level names changed. */
void ech_project_set_problem(EchProject *project, const EchProblem *problem);

/* The plan on show, or NULL. Its indices always fit the project's problem. */
const EchPlan *ech_project_get_plan(const EchProject *project);
/* The solver's last plan, or NULL: what a plan made by hand is compared with. */
const EchPlan *ech_project_get_solved_plan(const EchProject *project);
gboolean ech_project_is_stale(const EchProject *project);
/* Sets both plans and clears the stale mark. NULL removes them. */
void ech_project_set_solved_plan(EchProject *project, const EchPlan *plan);
/* Shows a copy that is costed again and marked as made by hand. */
void ech_project_set_hand_plan(EchProject *project, const EchPlan *plan);

const EchSolveOptions *ech_project_get_options(const EchProject *project);
void ech_project_set_options(EchProject *project, const EchSolveOptions *options);
const EchSavedView *ech_project_get_view(const EchProject *project);
void ech_project_set_view(EchProject *project, const EchSavedView *view);

/* Jobs per 10,000 people served, and the contracts to staff them; NULL until set. */
const EchWorkforce *ech_project_get_staffing(const EchProject *project);
void ech_project_set_staffing(EchProject *project, const EchWorkforce *rates);

guint ech_project_get_n_scenarios(const EchProject *project);
const EchScenario *ech_project_get_scenario(const EchProject *project, guint index);
/* The index after the last adds a scenario. */
void ech_project_set_scenario(EchProject *project, guint index, const EchScenario *scenario);
void ech_project_remove_scenario(EchProject *project, guint index);

/* A cut, corrupt or newer file is refused with an input error that says which. */
EchProject *ech_project_read(const char *path, GError **error);
EchProject *ech_project_from_bytes(GBytes *bytes, GError **error);
/* Atomic: a failure or a kill leaves the old file whole. */
gboolean ech_project_write(const EchProject *project, const char *path, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchProject, ech_project_unref)

G_END_DECLS
