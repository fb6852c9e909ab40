#include "solver/coverage/pace.h"

#include <math.h>

/* Tasks start short, for a quick first answer, and lengthen to this. */
#define LEAST_TASK_WORK 2e5
#define FULL_TASK_WORK 1e6
/* For each facility, the work by which the search is mature. */
#define MATURE_WORK 2e6
/* The work after which the search stops by itself, following an edit and otherwise. */
#define QUICK_WORK 4e7
#define SETTLED_WORK 1.5e9
/* The children outlast the tree's longest task by this much, so that they keep two cores busy. */
#define COVER_FACTOR 1.5

enum { FIRST_POPULATION = 6, FULL_POPULATION = 50, LEAST_CHILDREN = 3 };

/* The tree's work for each unit of the children's: most when a proof is in sight and the search has
 * little more to find, and least when the gap is narrow but hardly closing. */
static double tree_share(const EchCoverPace *pace, const EchCoverTree *tree, gint64 bound) {
  double gap = (double)(bound - pace->best);
  if (gap < 0.6 * (ech_cover_tree_get_root_bound(tree) - (double)pace->best))
    return pace->work_done > 3 * pace->work_at_best ? 3 : 1;
  return pace->work_done < SETTLED_WORK / 4 || gap > 0.01 * (double)bound ? 1 : 0.2;
}

/* The root is one task, and the search waits for its guidance, so it never rests. */
static void plan_root(EchCoverPace *pace, double last_slice, EchHybridShape *shape) {
  pace->bound_work = MAX(pace->large ? 0 : 2 * pace->search_work, 50 * pace->size);
  double wanted = ceil(COVER_FACTOR * last_slice / pace->search_work);
  shape->children =
      pace->best < 0 ? 1 : (guint)CLAMP(wanted, LEAST_CHILDREN, ECH_COVER_MAX_CHILDREN);
}

/* Threads wait for each other at the end of a generation, so those grow longer. */
static void plan_branches(EchCoverPace *pace, double share, double last_work,
                          EchHybridShape *shape) {
  shape->children = pace->maturity < 1 ? ECH_COVER_MAX_CHILDREN / 2 : ECH_COVER_MAX_CHILDREN;
  double earned = share * shape->children * pace->search_work;
  pace->tree_credit = MIN(pace->tree_credit - last_work, 0) + earned;
  pace->bound_work = pace->tree_credit / ECH_COVER_LANES;
  if (pace->tree_credit <= 0)
    shape->bound_tasks = 0;
}

static gboolean is_settled(const EchCoverPace *pace, gboolean had_plan) {
  if (pace->quick)
    return pace->work_done > QUICK_WORK && had_plan;
  double least = MAX(MIN(1e5 * pace->size, SETTLED_WORK), 2000 * pace->size);
  return pace->work_done > CLAMP(2 * pace->work_at_best, least, 4 * least);
}

void ech_cover_pace_review(EchCoverPace *pace, EchCoverTree *tree, gint64 best, gint64 bound,
                           EchHybridShape *shape) {
  double tree_work = (double)ech_cover_tree_take_work(tree);
  pace->work_done += shape->children * pace->search_work + tree_work;
  gboolean had_plan = pace->best >= 0;
  if (best > pace->best)
    pace->work_at_best = pace->work_done;
  pace->best = best;
  shape->settled = is_settled(pace, had_plan);

  pace->maturity = MIN(sqrt(pace->work_done / (MATURE_WORK * (pace->n_facilities + 1))), 1);
  pace->search_work = MIN(LEAST_TASK_WORK + pace->work_done / 32, FULL_TASK_WORK);
  pace->search_work = MAX(pace->search_work, (pace->large ? 30 : 20) * pace->size);

  shape->bound_tasks = ech_cover_tree_count_lanes(tree);
  if (ech_cover_tree_has_branched(tree))
    plan_branches(pace, tree_share(pace, tree, bound), tree_work, shape);
  else
    plan_root(pace, tree_work, shape);
  shape->population =
      FIRST_POPULATION + (guint)((FULL_POPULATION - FIRST_POPULATION) * pace->maturity);
  /* Each member has a few children, more on a larger map, before all start anew. */
  shape->restart_after = 1 + shape->population * (48 + pace->n_facilities) / (30 * shape->children);
}
