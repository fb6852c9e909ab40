/* The existing facilities that a coverage plan closes or moves, and who loses by that. */
#pragma once

#include "model/result.h"

typedef enum { ECH_LOSS_NONE, ECH_LOSS_TRAVELS_FARTHER, ECH_LOSS_COVER } EchLoss;

/* People, against the existing facilities alone. Those who lose cover also travel farther. */
typedef struct {
  double farther, uncovered;
} EchLosers;

typedef struct {
  EchFacility facility;
  int moved_to;    /* the plan's facility that takes its place, or -1 */
  double distance; /* of the move, in a straight line; NAN without one, or without positions */
  EchLosers losers;
  char *label, *new_label; /* the second is NULL unless it moves */
} EchClosure;

typedef struct {
  EchClosure *list;
  guint count, n_moved;
  EchLosers losers;
  guint8 *losses; /* an EchLoss for each demand point */
} EchClosures;

/* NULL when nothing closes. Closed facilities are paired with new ones of their level, the nearest
 * pair first. */
EchClosures *ech_closures_new(const EchResult *result);
void ech_closures_free(EchClosures *closures);

/* "Closes: Alda", or "Moves 4 km, from Alda to Brel". */
char *ech_describe_closure(const EchProblem *problem, const EchClosure *closure, gboolean miles);
/* "Longer trips for 5,000 people; cover is lost for 300". */
char *ech_describe_losers(const EchProblem *problem, EchLosers losers);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchClosures, ech_closures_free)
