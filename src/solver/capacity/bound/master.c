#include "solver/capacity/bound/master.h"

#include "model/kinds/kinds.h"

#define MOST_BUDGET_STEPS 30

void ech_master_init(EchMaster *master, const EchCapacityModel *model) {
  guint count = model->candidates->count;
  *master = (EchMaster){model,
                        {0},
                        ech_candidates_new_units(model->candidates),
                        g_new(EchUnits, count + 1),
                        g_array_new(FALSE, FALSE, sizeof(guint)),
                        g_new0(double, count + 1),
                        g_new0(double, count + 1),
                        g_new0(double, count + 1),
                        .items = g_new(EchItem, count + 1),
                        .other_choice = g_new0(double, count + 1),
                        .knapsack = ech_knapsack_new()};
  ech_regions_init(&master->regions, model->candidates);
  for (guint i = 0; i < count; i++)
    master->most[i] = 1;
}

void ech_master_clear(EchMaster *master) {
  ech_regions_clear(&master->regions);
  g_free(master->least);
  g_free(master->most);
  g_array_unref(master->core);
  g_free(master->costs);
  g_free(master->opened);
  g_free(master->regrets);
  g_free(master->items);
  g_free(master->other_choice);
  ech_knapsack_free(master->knapsack);
}

gboolean ech_master_is_uncounted(const EchMaster *master, EchGroup group) {
  const EchGroupCounts *counts = &master->model->candidates->counts;
  return ech_problem_has_chains(master->model->problem) &&
         counts->least[group] < counts->most[group];
}

/* A choice is made for each candidate's cost and price, in some mixture. */
typedef struct {
  double of_cost, of_price;
} Mixture;

typedef struct {
  double cost, spent;
} Choice;

/* Lists one group's free candidates, as items that gain what they cost less than nothing. */
static void gather(EchMaster *self, EchGroup group, Mixture mixture, guint *next,
                   EchRegionChoice *choice) {
  const EchCandidates *candidates = self->model->candidates;
  choice->n_items = 0;
  for (; *next < self->core->len && ech_master_get_core(self, *next) < candidates->first[group + 1];
       ++*next) {
    guint i = ech_master_get_core(self, *next);
    self->opened[i] = 0;
    if (self->least[i])
      ech_regions_open(&self->regions, choice, i);
    else
      self->items[choice->n_items++] = (EchItem){
          -mixture.of_cost * self->costs[i] - mixture.of_price * candidates->at[i].price, 1, i};
  }
}

/* Where any number may open, they must have the capacity for all. Of those that cost anything, a
 * knapsack picks the ones to do without. Adds to `cost` and `loose` where they differ from the cost
 * of the choice. */
static gboolean choose_by_capacity(EchMaster *self, guint stage, guint n_items) {
  const EchCapacityModel *model = self->model;
  const double *capacities = model->capacities[stage];
  double spare = ECH_AMOUNT_TOLERANCE * model->points->total - model->needs[stage];
  for (guint i = 0; i < self->core->len; i++)
    spare += self->most[ech_master_get_core(self, i)] * capacities[ech_master_get_core(self, i)];
  if (spare < 0)
    return FALSE;
  guint count = 0;
  for (guint i = 0; i < n_items; i++) {
    guint candidate = self->items[i].index;
    double cost = self->costs[candidate];
    self->opened[candidate] = cost <= 0 || capacities[candidate] > 0;
    self->regrets[candidate] = fabs(cost);
    if (cost > 0 && capacities[candidate] > 0)
      self->items[count++] =
          (EchItem){cost / capacities[candidate], capacities[candidate], candidate};
  }
  EchFilling filling = ech_fill_with_wholes(self->knapsack, self->items, count, spare, &self->work);
  double saved = 0, divisible = filling.price * spare;
  for (guint i = 0; i < count; i++) {
    const EchItem *item = &self->items[i];
    self->opened[item->index] = i >= filling.count;
    self->regrets[item->index] = fabs(item->gain - filling.price) * item->amount;
    saved += i < filling.count ? self->costs[item->index] : 0;
    divisible += fmax(item->gain - filling.price, 0) * item->amount;
  }
  self->cost += saved - filling.profit;
  self->loose += saved - divisible;
  return TRUE;
}

static Choice choose(EchMaster *self, Mixture mixture) {
  const EchCapacityModel *model = self->model;
  const EchCandidates *candidates = model->candidates;
  guint next = 0;
  self->work += (guint64)(22 + self->regions.count) * self->core->len;
  EchRegionChoice within = {self->items, .opened = self->opened, self->regrets};
  for (EchGroup group = 0; group < ECH_N_GROUPS; group++) {
    if (ech_group_size(candidates, group) == 0)
      continue;
    gather(self, group, mixture, &next, &within);
    if (!(ech_master_is_uncounted(self, group)
              ? choose_by_capacity(self, group, within.n_items)
              : ech_regions_choose(&self->regions, group, &within)))
      return (Choice){INFINITY};
  }
  for (; next < self->core->len; next++)
    self->opened[ech_master_get_core(self, next)] = 1;
  Choice choice = {0};
  for (guint i = 0; i < self->core->len; i++) {
    guint candidate = ech_master_get_core(self, i);
    choice.cost += self->opened[candidate] * self->costs[candidate];
    choice.spent += self->opened[candidate] * candidates->at[candidate].price;
  }
  return choice;
}

/* Looks for the rate of money at which a choice within the budget and one beyond it are both best,
 * and opens a mixture of the two. */
static double choose_within_budget(EchMaster *self, Choice beyond) {
  double budget = self->model->candidates->budget, bound = beyond.cost, rate = 0;
  Choice within = choose(self, (Mixture){0, 1});
  if (within.spent > budget)
    return INFINITY;
  for (guint step = 0; step < MOST_BUDGET_STEPS; step++) {
    rate = fmax(0, (within.cost - beyond.cost) / (beyond.spent - within.spent));
    Choice choice = choose(self, (Mixture){1, rate});
    bound = choice.cost + rate * (choice.spent - budget);
    if (bound >= within.cost + rate * (within.spent - budget) - 1e-9 * fabs(bound))
      break;
    *(choice.spent > budget ? &beyond : &within) = choice;
  }
  beyond = choose(self, (Mixture){1, rate * (1 - 1e-6)});
  for (guint i = 0; i < self->core->len; i++)
    self->other_choice[i] = self->opened[ech_master_get_core(self, i)];
  rate *= 1 + 1e-6;
  within = choose(self, (Mixture){1, rate});
  double share = beyond.spent > within.spent
                     ? CLAMP((budget - within.spent) / (beyond.spent - within.spent), 0, 1)
                     : 0;
  for (guint i = 0; i < self->core->len; i++) {
    guint candidate = ech_master_get_core(self, i);
    if (self->other_choice[i] != self->opened[candidate])
      self->regrets[candidate] = 0;
    self->opened[candidate] += share * (self->other_choice[i] - self->opened[candidate]);
  }
  return within.cost + rate * (within.spent - budget);
}

void ech_master_choose(EchMaster *master) {
  master->cost = master->loose = 0;
  Choice choice = choose(master, (Mixture){1, 0});
  double cost = choice.spent > master->model->candidates->budget
                    ? choose_within_budget(master, choice)
                    : choice.cost;
  master->cost += cost;
  master->loose += cost;
}
