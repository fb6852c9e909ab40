/* A shift on its way to another day or worker, shown as a preview until it is dropped. */
#pragma once

#include "app/session/session.h"
#include "render/week/week.h"

typedef struct {
  int worker, day; /* -1 for none */
} EchShiftSlot;

static inline gboolean ech_shift_slot_exists(EchShiftSlot slot) {
  return slot.worker >= 0 && slot.day >= 0;
}

typedef struct {
  EchSession *session;
  EchProject *before;
  EchShiftSlot from, to;
  EchWeekDuty duty;
  gboolean showing; /* the session's "changed" that is under way is this move's own */
} EchShiftMove;

/* NULL when the slot holds no shift, or while a solve is replacing the roster. */
EchShiftMove *ech_shift_move_begin(EchSession *session, EchShiftSlot from);
/* A shift that is there already takes this one's old place. */
void ech_shift_move_to(EchShiftMove *move, EchShiftSlot to);
/* Both end the move and free it. A drop is one undo step. */
void ech_shift_move_drop(EchShiftMove *move);
void ech_shift_move_cancel(EchShiftMove *move);
