#include "solver/hilbert.h"

#include <pthread.h>

enum { HILBERT_BITS = 20, STEP_BITS = 4, STEP_SIDE = 1 << STEP_BITS, RADIX_BITS = 10 };

/* How the curve lies within a square. */
enum { SWAPPED = 1, MIRRORED = 2, N_TURNS = 4 };

/* For one of a square's STEP_SIDE² parts: its place on the curve, and how the curve lies in it. */
typedef struct {
  guint8 place, turn;
} Step;

typedef Step Steps[STEP_SIDE][STEP_SIDE];

static Step find_step(guint turn, guint x, guint y) {
  guint place = 0;
  for (guint bit = STEP_SIDE / 2; bit > 0; bit /= 2) {
    guint mirrored = (turn & MIRRORED) != 0;
    guint right = (((turn & SWAPPED ? y : x) & bit) != 0) ^ mirrored;
    guint up = (((turn & SWAPPED ? x : y) & bit) != 0) ^ mirrored;
    place = place * 4 + ((3 * right) ^ up);
    if (!up)
      turn ^= right ? SWAPPED | MIRRORED : SWAPPED;
  }
  return (Step){place, turn};
}

static Steps steps[N_TURNS];

static void fill_steps(void) {
  for (guint turn = 0; turn < N_TURNS; turn++)
    for (guint x = 0; x < STEP_SIDE; x++)
      for (guint y = 0; y < STEP_SIDE; y++)
        steps[turn][x][y] = find_step(turn, x, y);
}

static guint to_grid(double offset, double side) {
  return (guint)(CLAMP(offset / side, 0, 1) * ((1U << HILBERT_BITS) - 1));
}

guint64 ech_hilbert_position(EchPoint at, const EchBox *box) {
  double side = MAX(box->east - box->west, box->north - box->south);
  if (!(side > 0 && side < G_MAXDOUBLE))
    return 0;
  guint x = to_grid(at.x - box->west, side), y = to_grid(at.y - box->south, side);
  static pthread_once_t filled = PTHREAD_ONCE_INIT;
  pthread_once(&filled, fill_steps);
  guint64 position = 0;
  Step step = {0};
  for (int shift = HILBERT_BITS - STEP_BITS; shift >= 0; shift -= STEP_BITS) {
    step = steps[step.turn][(x >> shift) % STEP_SIDE][(y >> shift) % STEP_SIDE];
    position = position << 2 * STEP_BITS | step.place;
  }
  return position;
}

typedef struct {
  guint64 *keys;
  guint *order;
} Sorting;

static void sort_by_digit(Sorting from, Sorting to, guint count, guint shift) {
  enum { RADIX = 1 << RADIX_BITS };
  guint starts[RADIX + 1] = {0};
  for (guint i = 0; i < count; i++)
    starts[(from.keys[i] >> shift) % RADIX + 1]++;
  for (guint digit = 1; digit < RADIX; digit++)
    starts[digit] += starts[digit - 1];
  for (guint i = 0; i < count; i++) {
    guint place = starts[(from.keys[i] >> shift) % RADIX]++;
    to.keys[place] = from.keys[i];
    to.order[place] = from.order[i];
  }
}

guint *ech_sort_along_curve(const EchPlaces *places, guint64 **positions) {
  guint count = ech_places_get_count(places);
  g_autofree guint64 *keys = g_new(guint64, count + 1);
  g_autofree guint64 *spare_keys = g_new(guint64, count + 1);
  g_autofree guint *spare_order = g_new(guint, count + 1);
  Sorting sorted = {keys, g_new(guint, count + 1)}, spare = {spare_keys, spare_order};
  EchBox box = {0};
  gboolean placed = ech_places_bounds(places, &box);
  for (guint i = 0; i < count; i++) {
    sorted.keys[i] = placed ? ech_hilbert_position(ech_places_get(places, i)->at, &box) : 0;
    sorted.order[i] = i;
  }
  for (guint shift = 0; placed && shift < 2 * HILBERT_BITS; shift += 2 * RADIX_BITS) {
    sort_by_digit(sorted, spare, count, shift);
    sort_by_digit(spare, sorted, count, shift + RADIX_BITS);
  }
  if (positions)
    *positions = g_steal_pointer(&keys);
  return sorted.order;
}
