#include "solver/siting/search/neighbours.h"

/* Candidates that follow each other share a ball. */
#define RUN 32

struct EchNeighbours {
  const EchCandidates *candidates;
  const EchBlocks *blocks;
  EchBall *balls[ECH_N_GROUPS]; /* by run; NULL without positions */
  guint **lists[ECH_N_GROUPS];  /* by point */
  guint *homes;                 /* by site, counted from 1 */
};

static EchBall *draw_balls(const EchNeighbours *self, EchGroup group) {
  const EchCandidate *members = self->candidates->at + self->candidates->first[group];
  guint size = ech_group_size(self->candidates, group);
  EchBall *balls = g_new(EchBall, size / RUN + 1);
  for (guint first = 0; first < size; first += RUN) {
    EchVector vectors[RUN];
    guint count = MIN(RUN, size - first);
    for (guint i = 0; i < count; i++)
      vectors[i] = self->blocks->sites[members[first + i].site];
    balls[first / RUN] = ech_ball_around(vectors, count);
  }
  return balls;
}

EchNeighbours *ech_neighbours_new(const EchCandidates *candidates, const EchBlocks *blocks) {
  EchNeighbours *self = g_new0(EchNeighbours, 1);
  self->candidates = candidates;
  self->blocks = blocks;
  self->homes = g_new0(guint, blocks->n_sites);
  for (EchGroup group = 0; group < ECH_N_GROUPS; group++) {
    self->lists[group] = g_new0(guint *, blocks->n_points + 1);
    self->balls[group] = blocks->sites ? draw_balls(self, group) : NULL;
  }
  return self;
}

void ech_neighbours_free(EchNeighbours *neighbours) {
  for (EchGroup group = 0; group < ECH_N_GROUPS; group++) {
    for (guint point = 0; point <= neighbours->blocks->n_points; point++)
      g_free(neighbours->lists[group][point]);
    g_free(neighbours->lists[group]);
    g_free(neighbours->balls[group]);
  }
  g_free(neighbours->homes);
  g_free(neighbours);
}

double ech_neighbours_separation(const EchNeighbours *neighbours, guint candidate, guint point) {
  const EchBlocks *blocks = neighbours->blocks;
  guint site = neighbours->candidates->at[candidate].site;
  if (!blocks->sites)
    return MIN(ech_distances_get(blocks->table, site, ECH_ROLE_DEMAND, blocks->places[point]),
               G_MAXDOUBLE);
  EchVector at = ech_blocks_locate(blocks, point);
  return ech_chord_squared(&blocks->sites[site], &at);
}

/* The few nearest of some things that are offered one by one. */
typedef struct {
  guint wanted, count;
  guint indices[ECH_N_NEIGHBOURS];
  double separations[ECH_N_NEIGHBOURS];
} Nearest;

static double get_farthest(const Nearest *nearest) {
  return nearest->count < nearest->wanted ? INFINITY : nearest->separations[nearest->count - 1];
}

static void offer(Nearest *nearest, guint index, double separation) {
  if (separation >= get_farthest(nearest))
    return;
  guint at = nearest->count < nearest->wanted ? nearest->count++ : nearest->count - 1;
  for (; at > 0 && nearest->separations[at - 1] > separation; at--) {
    nearest->indices[at] = nearest->indices[at - 1];
    nearest->separations[at] = nearest->separations[at - 1];
  }
  nearest->indices[at] = index;
  nearest->separations[at] = separation;
}

static double underrate(const EchBall *ball, const EchVector *from) {
  double gap = sqrt(ech_chord_squared(&ball->centre, from)) - ball->radius;
  return gap > 0 ? gap * gap : 0;
}

/* To start with, as it rules out most of the others. */
static guint find_nearest_ball(const EchBall *balls, guint count, const EchVector *from) {
  Nearest nearest = {1};
  for (guint i = 0; balls && i < count; i++)
    offer(&nearest, i, ech_chord_squared(&balls[i].centre, from));
  return nearest.indices[0];
}

const guint *ech_neighbours_of(EchNeighbours *neighbours, guint point, EchGroup group,
                               guint *count) {
  guint first = neighbours->candidates->first[group],
        size = ech_group_size(neighbours->candidates, group);
  guint **list = &neighbours->lists[group][point];
  *count = MIN(size, ECH_N_NEIGHBOURS);
  if (*list || size == 0)
    return *list;
  const EchBall *balls = neighbours->balls[group];
  EchVector from = balls ? ech_blocks_locate(neighbours->blocks, point) : (EchVector){{0}};
  guint n_runs = (size + RUN - 1) / RUN, start = find_nearest_ball(balls, n_runs, &from);
  Nearest nearest = {*count};
  for (guint turn = 0; turn < n_runs; turn++) {
    guint run = turn == 0 ? start : turn == start ? 0 : turn;
    if (balls && underrate(&balls[run], &from) >= get_farthest(&nearest))
      continue;
    for (guint i = first + run * RUN; i < first + MIN((run + 1) * RUN, size); i++)
      offer(&nearest, i, ech_neighbours_separation(neighbours, i, point));
  }
  return *list = g_memdup2(nearest.indices, *count * sizeof(guint));
}

guint ech_neighbours_find_home(EchNeighbours *neighbours, guint candidate) {
  const EchBlocks *blocks = neighbours->blocks;
  guint site = neighbours->candidates->at[candidate].site;
  if (neighbours->homes[site] > 0)
    return neighbours->homes[site] - 1;
  const EchVector *from = blocks->sites ? &blocks->sites[site] : NULL;
  const guint size = ECH_BLOCK * ECH_CLUSTER;
  guint start = find_nearest_ball(blocks->cluster_balls, blocks->n_clusters, from);
  Nearest nearest = {1};
  for (guint turn = 0; turn < blocks->n_clusters; turn++) {
    guint cluster = turn == 0 ? start : turn == start ? 0 : turn;
    if (from && underrate(&blocks->cluster_balls[cluster], from) >= get_farthest(&nearest))
      continue;
    for (guint point = cluster * size; point < MIN((cluster + 1) * size, blocks->n_points); point++)
      offer(&nearest, point, ech_neighbours_separation(neighbours, candidate, point));
  }
  neighbours->homes[site] = nearest.indices[0] + 1;
  return nearest.indices[0];
}
