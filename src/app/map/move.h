/* A change that a drag or an arrow key makes, as a value that any thread can apply. */
#pragma once

#include "app/session/session.h"
#include "render/scene.h"

typedef enum { ECH_MOVE_PLACES, ECH_MOVE_FACILITY, ECH_MOVE_RING } EchMoveKind;

typedef struct {
  EchMoveKind kind;
  /* Places */
  GArray *places[2];
  EchProjection projection;
  EchPoint shift; /* in the world */
  /* A facility */
  EchFacility facility;
  guint host;
  /* A ring */
  EchRing ring;
  double radius;
} EchMove;

/* Of the selected places, by nothing as yet. */
EchMove ech_move_of_selection(EchSession *session, const EchProjection *projection);
EchMove ech_move_copy(const EchMove *move);
void ech_move_clear(EchMove *move);

/* Returns whether the project changed. */
gboolean ech_move_apply(const EchMove *move, EchProject *project);
/* Makes the move one undo step, and ends any preview. */
void ech_move_commit(const EchMove *move, EchSession *session);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(EchMove, ech_move_clear)
