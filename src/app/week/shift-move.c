#include "app/week/shift-move.h"

#include <glib/gi18n-lib.h>

static EchWorker worker_at(const EchPlan *plan, EchShiftSlot slot) {
  guint count;
  return ech_plan_get_workers(plan, &count)[slot.worker];
}

static EchWeekDuty duty_at(const EchPlan *plan, EchShiftSlot slot) {
  return (EchWeekDuty){worker_at(plan, slot).week[slot.day],
                       ech_plan_get_shift(plan, slot.worker, slot.day)};
}

static void set_duty(EchPlan *plan, EchShiftSlot slot, EchWeekDuty duty) {
  EchWorker worker = worker_at(plan, slot);
  worker.week[slot.day] = duty.job;
  ech_plan_set_worker(plan, slot.worker, &worker);
  ech_plan_set_shift(plan, slot.worker, slot.day, duty.shift);
}

EchShiftMove *ech_shift_move_begin(EchSession *session, EchShiftSlot from) {
  if (!ech_shift_slot_exists(from) || ech_session_is_solving(session) ||
      ech_session_is_previewing(session))
    return NULL;
  EchWeekDuty duty = duty_at(ech_session_get_plan(session), from);
  if (duty.job == 0)
    return NULL;
  EchShiftMove *move = g_new(EchShiftMove, 1);
  *move = (EchShiftMove){g_object_ref(session), ech_session_edit(session), from, from, duty};
  return move;
}

/* NULL when the move changes nothing. */
static EchProject *project_after(const EchShiftMove *move) {
  const EchPlan *before = ech_project_get_plan(move->before);
  EchWeekDuty there = duty_at(before, move->to);
  if (there.job == move->duty.job && there.shift == move->duty.shift)
    return NULL;
  g_autoptr(EchPlan) plan = ech_plan_copy(before);
  set_duty(plan, move->from, there);
  set_duty(plan, move->to, move->duty);
  EchProject *project = ech_project_copy(move->before);
  ech_project_set_hand_plan(project, plan);
  return project;
}

void ech_shift_move_to(EchShiftMove *move, EchShiftSlot to) {
  if (!ech_shift_slot_exists(to))
    to = move->from;
  if (to.worker == move->to.worker && to.day == move->to.day)
    return;
  move->to = to;
  g_autoptr(EchProject) project = project_after(move);
  move->showing = TRUE;
  ech_session_preview(move->session, project);
  move->showing = FALSE;
}

void ech_shift_move_drop(EchShiftMove *move) {
  g_autoptr(EchProject) project = project_after(move);
  if (project != NULL)
    ech_session_commit(move->session, project, _("Move shift"));
  ech_shift_move_cancel(move);
}

void ech_shift_move_cancel(EchShiftMove *move) {
  if (ech_session_is_previewing(move->session))
    ech_session_preview(move->session, NULL);
  ech_project_unref(move->before);
  g_object_unref(move->session);
  g_free(move);
}
