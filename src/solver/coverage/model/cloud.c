#include "solver/coverage/model/cloud.h"

#include "solver/hilbert.h"

/* Less than the bits of a guint, which marks a leaf's points. */
enum { LEAF_SIZE = 24 };

/* More than the relative rounding error of a chord. */
#define ROUNDING 1e-12

/* Each is followed by its two halves, unless it is a leaf. */
typedef struct {
  EchVector centre;
  double radius;
  guint begin, end;
  guint next; /* the first ball that is not inside it */
} Ball;

typedef struct {
  EchVector low, high;
} Box;

static Ball *ball_at(const EchCoverCloud *cloud, guint index) {
  return &g_array_index(cloud->balls, Ball, index);
}

static void extend(Box *box, const EchVector *low, const EchVector *high) {
  for (int axis = 0; axis < 3; axis++) {
    box->low.axis[axis] = MIN(box->low.axis[axis], low->axis[axis]);
    box->high.axis[axis] = MAX(box->high.axis[axis], high->axis[axis]);
  }
}

static EchVector find_centre(const Box *box) {
  EchVector centre;
  for (int axis = 0; axis < 3; axis++)
    centre.axis[axis] = box->low.axis[axis] / 2 + box->high.axis[axis] / 2;
  return centre;
}

/* Where the curve passes from one half of its square to the other, so that the two lie apart. */
static guint find_middle(const guint64 *keys, guint begin, guint end) {
  guint64 differing = keys[begin] ^ keys[end - 1];
  if (differing == 0)
    return begin + (end - begin) / 2;
  guint64 bit = (guint64)1 << (63 - __builtin_clzll(differing));
  while (begin + 1 < end) {
    guint middle = begin + (end - begin) / 2;
    *(keys[middle] & bit ? &end : &begin) = middle;
  }
  return end;
}

static Box add_balls(EchCoverCloud *cloud, guint begin, guint end) {
  guint index = cloud->balls->len;
  g_array_set_size(cloud->balls, index + 1);
  Ball ball = {.begin = begin, .end = end};
  Box box = {cloud->at[begin], cloud->at[begin]};
  double farthest = 0;
  if (end - begin <= LEAF_SIZE) {
    for (guint i = begin; i < end; i++)
      extend(&box, &cloud->at[i], &cloud->at[i]);
    ball.centre = find_centre(&box);
    for (guint i = begin; i < end; i++)
      farthest = MAX(farthest, ech_chord_squared(&ball.centre, &cloud->at[i]));
  } else {
    guint middle = find_middle(cloud->keys, begin, end);
    box = add_balls(cloud, begin, middle);
    Box other = add_balls(cloud, middle, end);
    extend(&box, &other.low, &other.high);
    ball.centre = find_centre(&box);
    for (int axis = 0; axis < 3; axis++) {
      double centre = ball.centre.axis[axis];
      double half = MAX(box.high.axis[axis] - centre, centre - box.low.axis[axis]);
      farthest += half * half;
    }
  }
  ball.radius = sqrt(farthest) * (1 + ROUNDING);
  ball.next = cloud->balls->len;
  *ball_at(cloud, index) = ball;
  return box;
}

static EchCoverCloud *allocate(guint room) {
  EchCoverCloud *cloud = g_atomic_rc_box_new0(EchCoverCloud);
  cloud->at = g_new(EchVector, room + 1);
  cloud->weights = g_new(double, room + 1);
  cloud->balls = g_array_new(FALSE, FALSE, sizeof(Ball));
  return cloud;
}

EchCoverCloud *ech_cover_cloud_new(const EchPlaces *places, gboolean has_discs) {
  EchCoverCloud *cloud = allocate(ech_places_get_count(places));
  cloud->count = ech_places_get_count(places);
  cloud->origins = ech_sort_along_curve(places, &cloud->keys);
  for (guint i = 0; i < cloud->count; i++) {
    cloud->at[i] = *ech_places_get_vector(places, cloud->origins[i]);
    cloud->weights[i] = ech_places_get(places, cloud->origins[i])->weight;
  }
  if (has_discs && cloud->count > 0)
    add_balls(cloud, 0, cloud->count);
  return cloud;
}

static void add_run(EchCoverCloud *merged, const EchCoverCloud *cloud, guint begin, guint end) {
  EchVector centre = cloud->at[begin], moment = {{0}};
  double weight = 0;
  for (guint i = begin; i < end; i++) {
    weight += cloud->weights[i];
    for (int axis = 0; axis < 3; axis++)
      moment.axis[axis] += cloud->weights[i] * (cloud->at[i].axis[axis] - centre.axis[axis]);
  }
  for (int axis = 0; weight > 0 && axis < 3; axis++)
    centre.axis[axis] += moment.axis[axis] / weight;
  guint index = merged->count++;
  merged->at[index] = centre;
  merged->weights[index] = weight;
  merged->keys[index] = cloud->keys[begin];
  merged->origins[index] = begin;
}

EchCoverCloud *ech_cover_cloud_merge(const EchCoverCloud *cloud, double grain) {
  EchCoverCloud *merged = allocate(cloud->count);
  merged->origins = g_new(guint, cloud->count + 1);
  merged->keys = g_new(guint64, cloud->count + 1);
  for (guint begin = 0, end; begin < cloud->count; begin = end) {
    end = ech_cover_cloud_end_run(cloud, begin, cloud->count, grain);
    add_run(merged, cloud, begin, end);
  }
  merged->origins[merged->count] = cloud->count;
  if (merged->count > 0)
    add_balls(merged, 0, merged->count);
  return merged;
}

EchCoverCloud *ech_cover_cloud_ref(EchCoverCloud *cloud) { return g_atomic_rc_box_acquire(cloud); }

static void clear_cloud(gpointer data) {
  EchCoverCloud *cloud = data;
  g_free(cloud->at);
  g_free(cloud->weights);
  g_free(cloud->origins);
  g_free(cloud->keys);
  g_array_unref(cloud->balls);
}

void ech_cover_cloud_unref(EchCoverCloud *cloud) {
  g_atomic_rc_box_release_full(cloud, clear_cloud);
}

double ech_cover_cloud_get_extent(const EchCoverCloud *cloud) {
  return cloud->balls->len > 0 ? ball_at(cloud, 0)->radius : 0;
}

/* Which side of the rim a point is on is unpredictable, so this has no branch on it. */
static void add_leaf(const EchCoverCloud *cloud, const Ball *leaf, EchVector centre, double limit,
                     EchSpans *rows) {
  guint inside = 0;
  for (guint i = leaf->end; i-- > leaf->begin;)
    inside = 2 * inside + (ech_chord_squared(&cloud->at[i], &centre) <= limit);
  for (guint edges = inside ^ (inside << 1); edges != 0; edges &= edges - 1) {
    guint begin = __builtin_ctz(edges);
    edges &= edges - 1;
    ech_spans_add(rows, leaf->begin + begin, leaf->begin + __builtin_ctz(edges));
  }
}

void ech_cover_cloud_add_disc(const EchCoverCloud *cloud, const EchVector *centre, double limit,
                              EchSpans *rows) {
  double least = sqrt(limit) * (1 - ROUNDING), most = sqrt(limit) * (1 + ROUNDING);
  for (guint index = 0; index < cloud->balls->len;) {
    const Ball *ball = ball_at(cloud, index);
    double apart = ech_chord_squared(&ball->centre, centre);
    double inner = least - ball->radius, outer = most + ball->radius;
    if (apart > outer * outer) {
      index = ball->next;
    } else if (inner >= 0 && apart <= inner * inner) {
      ech_spans_add(rows, ball->begin, ball->end);
      index = ball->next;
    } else if (ball->next == ++index) {
      add_leaf(cloud, ball, *centre, limit, rows);
    }
  }
  ech_spans_end_row(rows);
}
