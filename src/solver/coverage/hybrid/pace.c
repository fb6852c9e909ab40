#include "solver/coverage/hybrid/pace.h"

#include "solver/coverage/bound/tiles.h"

#include <math.h>

/* Tasks start short, for a quick first answer, and lengthen by a share of the work done so far. */
#define LEAST_TASK_WORK 2e5
#define FULL_TASK_WORK 1e6
#define TASK_GROWTH (1.0 / 32)
/* Starting a task takes a few passes over the model, so it must last for many: at least this many
 * times the model's size. */
#define CHILD_PASSES 20
#define LARGE_CHILD_PASSES 30
#define ROOT_PASSES 50
/* On a small map the root lasts as long as this many children, as it often ends the search. */
#define ROOT_CHILDREN 2
/* The children's work for each unit of the root's. */
#define COVER_FACTOR 1.5
/* A generation learns nothing until it ends, so it is at most this share of the work so far. It
 * grows until it has three tasks for each of sixteen threads. */
#define GENERATION_SHARE 0.15
#define FULL_GENERATION 48

/* For each facility, the work by which the search is mature. */
#define MATURE_WORK 2e6

/* The work after which the search stops by itself. */
#define SETTLED_WORK 1.5e9
/* In passes over the model, a small one settles after the first, and a huge one gets the second. */
#define MOST_SETTLING_PASSES 1e5
#define LEAST_SETTLING_PASSES 2000
/* A late improvement extends the search to this multiple of the work that found it, but by no more
 * than the second factor in all. */
#define PATIENCE 2
#define LONGEST_EXTENSION 4

/* A proof is in sight once branching has left less than this share of the root's gap. */
#define CLOSING_GAP 0.6
/* The search has little more to find after this multiple of the work that found its best. */
#define STALLED_AFTER 3
/* A gap under this share of the bound is narrow. That counts only after the early work. */
#define NARROW_GAP 0.01
#define EARLY_WORK (SETTLED_WORK / 4)
#define PROVING_SHARE 3
#define EVEN_SHARE 1
#define HOPELESS_SHARE 0.2

enum {
  FIRST_POPULATION = 6,
  FULL_POPULATION = 50,
  LEAST_CHILDREN = 3,
  LEAST_BRANCHED_CHILDREN = 6
};
/* With no gain, all start anew once each member has had (RESTART_BASE + facilities) /
 * FACILITIES_PER_CHILD children: a few, and more on a larger map. */
enum { RESTART_BASE = 48, FACILITIES_PER_CHILD = 30 };

/* The tree's work for each unit of the children's: most when a proof is in sight and the search has
 * little more to find, and least when the gap is narrow but hardly closing. */
static double tree_share(const EchCoverPace *pace, const EchCoverTree *tree, gint64 bound) {
  double gap = (double)(bound - pace->best);
  if (gap < CLOSING_GAP * (ech_cover_tree_get_root_bound(tree) - (double)pace->best))
    return pace->work_done > STALLED_AFTER * pace->work_at_best ? PROVING_SHARE : EVEN_SHARE;
  return pace->work_done < EARLY_WORK || gap > NARROW_GAP * (double)bound ? EVEN_SHARE
                                                                          : HOPELESS_SHARE;
}

static double count_tasks(const EchCoverPace *pace) {
  return MIN(GENERATION_SHARE * pace->work_done / pace->search_work, FULL_GENERATION);
}

/* The search waits for the root's guidance, so it never rests. It is one task, and takes its part
 * of a long generation only as far as threads can share its tiles. */
static void plan_root(EchCoverPace *pace, EchCoverTree *tree, double last_slice,
                      EchHybridShape *shape) {
  const EchCoverModel *root = ech_cover_tree_get_root(tree)->model;
  double n_tiles = ech_cover_count_tiles(root);
  double slice = MIN(count_tasks(pace) / (1 + COVER_FACTOR), n_tiles / 2);
  pace->bound_work = MAX(MAX(slice, pace->large ? 0 : ROOT_CHILDREN) * pace->search_work,
                         ROOT_PASSES * pace->size);
  double wanted = ceil(COVER_FACTOR * last_slice / pace->search_work);
  shape->children =
      pace->best < 0 ? 1 : (guint)CLAMP(wanted, LEAST_CHILDREN, ECH_COVER_MAX_CHILDREN);
  pace->rounds_root = pace->best >= 0 && ech_cover_is_shared(root);
  shape->bound_tasks = ech_cover_tree_deal(tree, 1) + pace->rounds_root;
}

static guint count_children(double wanted) {
  return (guint)CLAMP(wanted, LEAST_BRANCHED_CHILDREN, ECH_COVER_MAX_CHILDREN);
}

/* A lane is as long as a child, or as the tree's steps if those are longer. While the tree is
 * overdrawn or out of memory, children fill the generation. */
static void plan_branches(EchCoverPace *pace, EchCoverTree *tree, double share,
                          EchCoverTreeWork last, EchHybridShape *shape) {
  double overdraft = MIN(pace->tree_credit - last.total, 0), wage = share * pace->search_work;
  shape->children = count_children(count_tasks(pace) / (1 + share));
  double n_lanes =
      ceil((overdraft + wage * shape->children) / MAX(pace->search_work, last.longest_step));
  shape->bound_tasks = ech_cover_tree_deal(tree, (guint)CLAMP(n_lanes, 0, ECH_COVER_LANES));
  if (shape->bound_tasks == 0)
    shape->children = count_children(count_tasks(pace));
  pace->rounds_root = FALSE;
  pace->tree_credit = overdraft + wage * shape->children;
  pace->bound_work = pace->tree_credit / MAX(shape->bound_tasks, 1);
}

static gboolean is_settled(const EchCoverPace *pace, gboolean had_plan) {
  if (pace->allowance > 0)
    return pace->work_done > pace->allowance && had_plan;
  double least =
      MAX(MIN(MOST_SETTLING_PASSES * pace->size, SETTLED_WORK), LEAST_SETTLING_PASSES * pace->size);
  return pace->work_done > CLAMP(PATIENCE * pace->work_at_best, least, LONGEST_EXTENSION * least);
}

void ech_cover_pace_review(EchCoverPace *pace, EchCoverTree *tree, gint64 best, gint64 bound,
                           EchHybridShape *shape) {
  EchCoverTreeWork tree_work = ech_cover_tree_take_work(tree);
  pace->work_done += shape->children * pace->search_work + tree_work.total;
  gboolean had_plan = pace->best >= 0;
  if (best > pace->best)
    pace->work_at_best = pace->work_done;
  pace->best = best;
  shape->settled = is_settled(pace, had_plan);

  pace->maturity = MIN(sqrt(pace->work_done / (MATURE_WORK * (pace->n_facilities + 1))), 1);
  pace->search_work = MIN(LEAST_TASK_WORK + TASK_GROWTH * pace->work_done, FULL_TASK_WORK);
  pace->search_work =
      MAX(pace->search_work, (pace->large ? LARGE_CHILD_PASSES : CHILD_PASSES) * pace->size);

  if (ech_cover_tree_has_branched(tree))
    plan_branches(pace, tree, tree_share(pace, tree, bound), tree_work, shape);
  else
    plan_root(pace, tree, tree_work.total, shape);
  shape->population =
      FIRST_POPULATION + (guint)((FULL_POPULATION - FIRST_POPULATION) * pace->maturity);

  shape->restart_after = 1 + shape->population * (RESTART_BASE + pace->n_facilities) /
                                 (FACILITIES_PER_CHILD * shape->children);
}
