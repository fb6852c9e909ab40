#include "app/map/move.h"

#include "app/map/commands.h"
#include "edit/edits.h"
#include "edit/hand-plan.h"

#include <glib/gi18n-lib.h>

EchMove ech_move_of_selection(EchSession *session, const EchProjection *projection) {
  return (EchMove){
      ECH_MOVE_PLACES,
      {ech_dup_places_to_edit(session, ECH_ROLE_DEMAND),
       ech_dup_places_to_edit(session, ECH_ROLE_SITES)},
      *projection,
  };
}

EchMove ech_move_copy(const EchMove *move) {
  for (guint role = 0; move->kind == ECH_MOVE_PLACES && role < G_N_ELEMENTS(move->places); role++)
    g_array_ref(move->places[role]);
  return *move;
}

void ech_move_clear(EchMove *move) {
  for (guint role = 0; role < G_N_ELEMENTS(move->places); role++)
    g_clear_pointer(&move->places[role], g_array_unref);
}

static void shift_places(const EchMove *move, EchProblem *problem, EchRole role) {
  const GArray *indices = move->places[role];
  const EchPlaces *places = ech_problem_get_places(problem, role);
  g_autofree EchPoint *targets = g_new(EchPoint, indices->len);
  for (guint i = 0; i < indices->len; i++) {
    EchPoint world = ech_projection_to_world(
        &move->projection, ech_places_get(places, g_array_index(indices, guint, i))->at);
    targets[i] = ech_projection_from_world(
        &move->projection, (EchPoint){world.x + move->shift.x, world.y + move->shift.y});
  }
  ech_edit_move(problem, role, (const guint *)indices->data, targets, indices->len);
}

static gboolean relocate(const EchMove *move, EchProject *project) {
  const EchPlan *old = ech_project_get_plan(project);
  if (!old || move->host == move->facility.site ||
      ech_plan_find(old, move->facility.site, move->facility.level) < 0)
    return FALSE;
  g_autoptr(EchPlan) plan = ech_plan_copy(old);
  g_autoptr(EchProblem) lenient = ech_edit_allow_closures(ech_project_get_problem(project));
  if (!ech_edit_relocate(plan, lenient, move->facility, move->host, NULL))
    return FALSE;
  ech_edit_set_hand_plan(project, plan);
  return TRUE;
}

gboolean ech_move_apply(const EchMove *move, EchProject *project) {
  if (move->kind == ECH_MOVE_FACILITY)
    return relocate(move, project);

  g_autoptr(EchProblem) problem = ech_problem_copy(ech_project_get_problem(project));
  if (move->kind == ECH_MOVE_RING) {
    ech_edit_set_radius(problem, move->ring, move->radius);
  } else if (move->shift.x != 0 || move->shift.y != 0) {
    /* Sites first: while they are the demand points, moving those would move them twice. */
    shift_places(move, problem, ECH_ROLE_SITES);
    shift_places(move, problem, ECH_ROLE_DEMAND);
  }
  if (ech_problem_equal(problem, ech_project_get_problem(project)))
    return FALSE;
  ech_project_set_problem(project, problem);
  return TRUE;
}

void ech_move_commit(const EchMove *move, EchSession *session) {
  static const char *const labels[] = {
      [ECH_MOVE_PLACES] = N_("Move places"),
      [ECH_MOVE_FACILITY] = N_("Move a facility"),
      [ECH_MOVE_RING] = N_("Change a radius"),
  };
  g_autoptr(EchProject) project = ech_session_edit(session);
  if (!ech_move_apply(move, project)) {
    ech_session_preview(session, NULL);
    return;
  }
  if (move->kind != ECH_MOVE_FACILITY) {
    ech_session_commit(session, project, _(labels[move->kind]));
    return;
  }
  ech_commit_hand_plan(session, project, _(labels[move->kind]));
  ech_select_place(session, ECH_ROLE_SITES, move->host);
}
