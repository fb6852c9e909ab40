#include "solver/capacity/bound/node.h"

#include "solver/capacity/bound/rounding.h"
#include "solver/capacity/bound/splits.h"
#include "solver/capacity/search/sourcing.h"

#include <string.h>

/* A node's first stride is so many times its parent's last. */
#define STRIDE_RENEWAL 10
#define LEAST_STRIDE 0.01
#define MOST_STRIDE 0.1

#define NODE_BLEND 0.1
/* The ascent goes on for another stretch while the last closed this share of the gap. */
#define STRETCH 50
#define WORTHY_PROGRESS 0.15
#define MOST_STRETCHES 6
/* Beyond so many pairs, single sources are left to the search. */
#define MOST_RULED_PAIRS 4000000
#define SOURCING_EFFORT 40
#define SEEDED_EFFORT 5

/* A client has this depot, or does not. */
typedef struct {
  guint point, depot;
  gboolean has;
} Ruling;

EchCapacityNode *ech_capacity_node_new(const EchAscent *ascent) {
  const EchMaster *master = &ascent->pricing.master;
  gsize size = (master->model->candidates->count + 1) * sizeof(EchUnits);
  EchCapacityNode *node = g_new(EchCapacityNode, 1);
  *node = (EchCapacityNode){ascent->bound,
                            ascent->stride,
                            0,
                            {0},
                            g_memdup2(master->least, size),
                            g_memdup2(master->most, size),
                            g_new(float, ascent->pricing.layout.count)};
  ech_regions_copy(&node->regions, &master->regions);
  for (guint i = 0; i < ascent->pricing.layout.count; i++)
    node->multipliers[i] = (float)fmin(ascent->best[i], G_MAXFLOAT);
  return node;
}

void ech_capacity_node_free(EchCapacityNode *node) {
  ech_regions_clear(&node->regions);
  g_free(node->least);
  g_free(node->most);
  g_free(node->multipliers);
  g_clear_pointer(&node->rulings, g_array_unref);
  g_free(node);
}

static const EchCapacityModel *model_of(const EchExplorer *self) { return self->judge->model; }

static double get_cutoff(const EchExplorer *self) {
  return ech_capacity_cutoff(model_of(self), self->judge->best);
}

static void apply_rulings(EchAscent *ascent, const GArray *rulings) {
  const EchCapacityModel *model = ascent->pricing.model;
  gsize n_points = model->points->count, n_pairs = n_points * model->candidates->count;
  g_clear_pointer(&ascent->pricing.bans, g_free);
  g_clear_pointer(&ascent->takings, g_free);
  if (!rulings)
    return;
  guint8 *bans = ascent->pricing.bans = g_new0(guint8, n_pairs);
  ascent->takings = g_new0(float, n_pairs);
  for (guint i = 0; i < rulings->len; i++) {
    const Ruling *ruling = &g_array_index(rulings, Ruling, i);
    for (guint depot = 0; depot < model->candidates->count; depot++)
      bans[depot * n_points + ruling->point] |= (depot == ruling->depot) != ruling->has;
  }
}

static void ascend(EchExplorer *self, const EchCapacityNode *node) {
  EchAscent *ascent = self->ascent;
  EchMaster *master = &ascent->pricing.master;
  gsize size = model_of(self)->candidates->count * sizeof(EchUnits);
  double cutoff = get_cutoff(self);
  ech_regions_clear(&master->regions);
  ech_regions_copy(&master->regions, &node->regions);
  memcpy(master->least, node->least, size);
  memcpy(master->most, node->most, size);
  for (guint i = 0; i < ascent->pricing.layout.count; i++)
    ascent->best[i] = node->multipliers[i];
  apply_rulings(ascent, node->rulings);
  double stride = CLAMP(STRIDE_RENEWAL * node->stride, LEAST_STRIDE, MOST_STRIDE);
  ech_ascent_begin(ascent, &(EchAscentPace){stride, NODE_BLEND}, cutoff);
  for (guint stretch = 0; stretch < MOST_STRETCHES; stretch++) {
    double before = ascent->height;
    for (guint i = 0; i < STRETCH && ascent->bound < cutoff && !ascent->is_exact; i++)
      ech_ascent_step(ascent, cutoff);
    ech_ascent_review(ascent, cutoff);
    if (ascent->bound >= cutoff || ascent->height - before < WORTHY_PROGRESS * (cutoff - before) ||
        ech_run_is_interrupted(self->judge->run))
      break;
  }
  ascent->bound = fmax(ascent->bound, node->bound);
}

/* Whether its split flows cost less than the limit. The state is then settled on it. */
static gboolean visit(EchExplorer *self, const EchUnits *units, double limit) {
  const EchCapacityModel *model = model_of(self);
  EchCapacityTally tally = ech_capacity_tally_of(model, units);
  if (!ech_capacity_tally_will_do(&tally, model))
    return FALSE;
  if (!self->state)
    self->state = ech_capacity_state_new(model, units, NULL, self->judge->run);
  return isfinite(ech_capacity_jump(self->state, units, limit)) &&
         ech_capacity_is_feasible(self->state);
}

static void try_plan(EchExplorer *self, const EchUnits *units) {
  const EchCapacityModel *model = model_of(self);
  if (!visit(self, units, MAX(self->suggested_cost, get_cutoff(self))))
    return;
  if (self->state->cost < self->suggested_cost) {
    g_free(self->suggested);
    self->suggested = g_memdup2(units, (model->candidates->count + 1) * sizeof *units);
    self->suggested_cost = self->state->cost;
  }
  if (!model->single_source)
    ech_judge_state(self->judge, self->state);
}

static EchCapacityNode *make_child(const EchExplorer *self, const EchCapacityNode *parent) {
  EchCapacityNode *child = ech_capacity_node_new(self->ascent);
  child->depth = parent->depth + 1;
  child->rulings = parent->rulings ? g_array_copy(parent->rulings) : NULL;
  return child;
}

static gboolean split_sites(const EchExplorer *self, const EchCapacityNode *node,
                            EchCapacityNode **children) {
  EchSplit split;
  if (!ech_find_split(self->ascent, &split))
    return FALSE;
  guint more = split.mean - floor(split.mean) < 0.5;
  for (guint i = 0; i < 2; i++) {
    EchCapacityNode *child = children[i] = make_child(self, node);
    if (split.kind == ECH_SPLIT_CANDIDATE) {
      child->least[split.subject] = child->most[split.subject] = i == more;
      continue;
    }
    EchRegion *region = ech_split_make_region(&split, model_of(self), &child->regions);
    if (i == more)
      region->least = (guint)ceil(split.mean);
    else
      region->most = (guint)floor(split.mean);
  }
  return TRUE;
}

/* Gives each point the depot that takes it most. Returns the point that is most in doubt. */
static guint follow_takings(const EchExplorer *self, guint *depots) {
  const EchCapacityModel *model = model_of(self);
  const EchMaster *master = &self->ascent->pricing.master;
  guint doubted = ECH_NO_POINT;
  double most_doubt = -1;
  for (guint point = 0; point < model->points->count; point++) {
    guint n_allowed = 0;
    double most = -1;
    depots[point] = ECH_NO_CANDIDATE;
    for (guint i = 0; i < master->core->len; i++) {
      guint depot = ech_master_get_core(master, i);
      gsize pair = (gsize)depot * model->points->count + point;
      if (self->ascent->pricing.bans[pair] || !ech_capacity_serves_trip(model, 0, depot))
        continue;
      n_allowed++;
      depots[point] = self->ascent->takings[pair] > most ? depot : depots[point];
      most = MAX(most, self->ascent->takings[pair]);
    }
    double doubt = (1.001 - most) * model->points->demands[point];
    doubted = n_allowed > 1 && doubt > most_doubt ? point : doubted;
    most_doubt = doubted == point ? doubt : most_doubt;
  }
  return doubted;
}

/* With the sites settled, it is the clients' turn. */
static guint split_sources(EchExplorer *self, const EchCapacityNode *node,
                           EchCapacityNode **children) {
  const EchCapacityModel *model = model_of(self);
  guint n_points = model->points->count;
  if (!node->rulings) {
    ech_source_clients(self->judge, self->state, self->random, NULL, SOURCING_EFFORT);
    if ((double)n_points * model->candidates->count > MOST_RULED_PAIRS) {
      self->unsolved = fmin(self->unsolved, fmax(self->ascent->bound, self->state->cost));
      return 0;
    }
    children[0] = make_child(self, node);
    children[0]->rulings = g_array_new(FALSE, FALSE, sizeof(Ruling));
    return 1;
  }
  g_autofree guint *depots = g_new(guint, n_points);
  guint point = follow_takings(self, depots);
  if (point == ECH_NO_POINT) {
    ech_judge_plan(self->judge, self->state->units, depots);
    return 0;
  }
  ech_source_clients(self->judge, self->state, self->random, depots, SEEDED_EFFORT);
  for (guint i = 0; i < 2; i++) {
    children[i] = make_child(self, node);
    g_array_append_vals(children[i]->rulings, &(Ruling){point, depots[point], i == 0}, 1);
  }
  /* As no other depot can take it, a higher value can only raise the bound. */
  children[0]->multipliers[point] +=
      (float)(2 * fmax(get_cutoff(self) - self->ascent->bound, 0) / model->points->demands[point]);
  return 2;
}

static guint explore_leaf(EchExplorer *self, const EchCapacityNode *node,
                          EchCapacityNode **children) {
  const EchCapacityModel *model = model_of(self);
  const EchUnits *units = self->ascent->pricing.master.least;
  if (model->needs_evaluator && !model->single_source)
    ech_judge_plan(self->judge, units, NULL);
  else if (!visit(self, units, get_cutoff(self)))
    return 0;
  else if (model->single_source)
    return split_sources(self, node, children);
  else
    ech_judge_state(self->judge, self->state);
  return 0;
}

guint ech_explore_node(EchExplorer *explorer, const EchCapacityNode *node,
                       EchCapacityNode **children) {
  EchAscent *ascent = explorer->ascent;
  if (node->bound >= get_cutoff(explorer))
    return 0;
  ascend(explorer, node);
  if (ascent->bound >= get_cutoff(explorer))
    return 0;
  if (!split_sites(explorer, node, children))
    return explore_leaf(explorer, node, children);
  g_autofree EchUnits *likeliest = ech_round_to_likeliest(ascent);
  try_plan(explorer, likeliest);
  try_plan(explorer, ascent->chosen);
  return 2;
}
