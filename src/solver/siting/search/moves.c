/* Ruin and recreate. */
#include "solver/siting/search/search.h"

/* The sample from which a unit is chosen. A gain in cover is far cheaper to find than one in trips.
 */
typedef struct {
  guint nearby, favoured, needy;
} Sample;

static const Sample for_cover = {12, 24, 6}, for_trips = {5, 6, 2}, for_repair = {0, 16, 16};

/* Gains below this share of the whole are rounding. */
#define NO_GAIN 1e-13

typedef struct {
  guint candidate;
  double gain, score;
} Choice;

typedef struct {
  EchSitingSearch *search;
  Sample sample;
  guint barred;  /* so that the move changes something */
  double thrift; /* gains are divided by this power of the price */
  Choice best;
} Filler;

static const EchCandidates *candidates_of(const EchSitingSearch *self) {
  return self->state->model->candidates;
}

static gboolean chance(EchSitingSearch *self, double probability) {
  return ech_random_unit(self->random) < probability;
}

static guint draw_from(EchSitingSearch *self, const GArray *list) {
  return g_array_index(list, guint, ech_random_below(self->random, list->len));
}

static void remove_one(GArray *list, guint candidate) {
  guint index = list->len - 1;
  while (g_array_index(list, guint, index) != candidate)
    index--;
  g_array_remove_index_fast(list, index);
}

static void add(EchSitingSearch *self, guint candidate) {
  ech_siting_add(self->state, candidate);
  g_array_append_val(self->movable, candidate);
  g_array_append_val(self->added, candidate);
}

static void drop(EchSitingSearch *self, guint candidate) {
  ech_siting_drop(self->state, candidate);
  remove_one(self->movable, candidate);
  g_array_append_val(self->dropped, candidate);
}

void ech_siting_undo(EchSitingSearch *search) {
  guint *added = (guint *)search->added->data;
  for (guint i = 0; i < search->dropped->len; i++) {
    guint candidate = g_array_index(search->dropped, guint, i), twin = 0;
    while (twin < search->added->len && added[twin] != candidate)
      twin++;
    if (twin < search->added->len) {
      g_array_remove_index_fast(search->added, twin);
      continue;
    }
    ech_siting_add(search->state, candidate);
    g_array_append_val(search->movable, candidate);
  }
  for (guint i = 0; i < search->added->len; i++) {
    ech_siting_drop(search->state, added[i]);
    remove_one(search->movable, added[i]);
  }
}

/* Recreate */

static void weigh(Filler *filler, guint candidate) {
  EchSitingSearch *search = filler->search;
  if (candidate == filler->barred || search->last_seen[candidate] == search->visit ||
      !ech_siting_can_add(search->state, candidate))
    return;
  search->last_seen[candidate] = search->visit;
  double gain = ech_siting_gain(search->state, candidate),
         price = candidates_of(search)->at[candidate].price;
  double score = filler->thrift == 0
                     ? gain
                     : gain / (filler->thrift == 1 ? price + 1e-30 : sqrt(price + 1e-30));
  if (filler->best.candidate == ECH_NO_CANDIDATE || score > filler->best.score)
    filler->best = (Choice){candidate, gain, score};
}

/* The nearer a neighbour, the likelier. */
static guint draw_neighbour(EchSitingSearch *self, const guint *neighbours, guint count) {
  guint one = ech_random_below(self->random, count), other = ech_random_below(self->random, count);
  return neighbours[MIN(one, other)];
}

static void weigh_sample(Filler *filler, EchGroup group) {
  EchSitingSearch *search = filler->search;
  const EchCandidates *candidates = candidates_of(search);
  guint count, size = ech_group_size(candidates, group),
               n_origins = filler->sample.nearby ? MIN(search->dropped->len, 4) : 0;
  search->visit++;
  if (size <= filler->sample.nearby + filler->sample.favoured) {
    for (guint i = 0, start = ech_random_below(search->random, size); i < size; i++)
      weigh(filler, candidates->first[group] + (start + i) % size);
    return;
  }
  for (guint i = 0; i < n_origins; i++) {
    guint origin = g_array_index(search->dropped, guint, i);
    const guint *near = ech_neighbours_of(
        search->neighbours, ech_neighbours_find_home(search->neighbours, origin), group, &count);
    for (guint j = 0; j < filler->sample.nearby / (n_origins > 1 ? 2 : 1); j++)
      weigh(filler, draw_neighbour(search, near, count));
    weigh(filler, candidates->at[origin].group == group ? origin : near[0]);
  }
  const GArray *pool = search->pools[group];
  for (guint i = 0; i < MIN(filler->sample.favoured, pool->len); i++)
    weigh(filler, pool->len <= filler->sample.favoured ? g_array_index(pool, guint, i)
                                                       : draw_from(search, pool));
  for (guint i = 0; i < filler->sample.needy; i += 2) {
    const guint *near = ech_neighbours_of(
        search->neighbours, ech_siting_draw_needy_point(search->state, search->random), group,
        &count);
    weigh(filler, draw_neighbour(search, near, MIN(count, 3)));
    weigh(filler, near[ech_random_below(search->random, count)]);
  }
  weigh(filler, candidates->first[group] + ech_random_below(search->random, size));
  search->state->work += 8 * (filler->sample.nearby + filler->sample.favoured);
}

static guint find_any_room(EchSitingSearch *self, EchGroup group) {
  guint size = ech_group_size(candidates_of(self), group),
        start = ech_random_below(self->random, size);
  for (guint i = 0; i < size; i++) {
    guint candidate = candidates_of(self)->first[group] + (start + i) % size;
    if (ech_siting_can_add(self->state, candidate))
      return candidate;
  }
  return ECH_NO_CANDIDATE;
}

/* Level 2 mostly goes first, as level 1 earns nothing outside its reach. */
static gboolean find_short_group(EchSitingSearch *self, EchGroup *found) {
  static const EchGroup orders[][ECH_N_COVERAGE_GROUPS] = {
      {3, 1, 2, 0}, {1, 3, 0, 2}, {1, 0, 3, 2}, {2, 0, 3, 1}, {0, 2, 1, 3}};
  const EchGroup *order =
      orders[ech_random_below(self->random, self->dropped->len > 0 ? G_N_ELEMENTS(orders) : 1)];
  for (guint i = 0; i < ECH_N_COVERAGE_GROUPS; i++)
    if (self->state->counts[order[i]] < self->counts.least[order[i]]) {
      *found = order[i];
      return TRUE;
    }
  return FALSE;
}

static void spend_the_rest(Filler *filler) {
  EchSitingSearch *search = filler->search;
  const EchSitingModel *model = search->state->model;
  double negligible =
      NO_GAIN * model->total * (ech_siting_has_trips(model) ? model->blocks->longest : 1);
  for (;;) {
    filler->best = (Choice){ECH_NO_CANDIDATE};
    for (EchGroup group = 0; group <= ECH_GROUP_NEW_2; group++)
      if (search->state->counts[group] < search->counts.most[group] &&
          model->candidates->least_price[group] <= MAX(ech_siting_money_left(search->state), 0))
        weigh_sample(filler, group);
    if (!(filler->best.gain > negligible))
      return;
    add(search, filler->best.candidate);
  }
}

static void fill(Filler *filler) {
  EchSitingSearch *search = filler->search;
  for (EchGroup group; find_short_group(search, &group);) {
    filler->best = (Choice){ECH_NO_CANDIDATE};
    weigh_sample(filler, group);
    guint chosen = filler->best.candidate != ECH_NO_CANDIDATE ? filler->best.candidate
                                                              : find_any_room(search, group);
    if (chosen == ECH_NO_CANDIDATE)
      return;
    add(search, chosen);
  }
  if (isfinite(candidates_of(search)->budget))
    spend_the_rest(filler);
}

/* Ruin */

static double find_loss(EchSitingSearch *self, guint candidate) {
  ech_siting_drop(self->state, candidate);
  double loss = ech_siting_gain(self->state, candidate);
  ech_siting_add(self->state, candidate);
  return loss;
}

/* What is left once the groups that are short have been filled as cheaply as can be. */
static double count_spare_money(const EchSitingSearch *self) {
  double money = ech_siting_money_left(self->state);
  for (EchGroup group = 0; group <= ECH_GROUP_NEW_2; group++)
    if (self->state->counts[group] < self->counts.least[group])
      money -= (self->counts.least[group] - self->state->counts[group]) *
               candidates_of(self)->least_price[group];
  return money;
}

static gboolean is_in_excess(const EchSitingSearch *self, guint candidate) {
  const EchCandidate *about = &candidates_of(self)->at[candidate];
  guint count = self->state->counts[about->group];
  return count > self->counts.most[about->group] ||
         (about->price > 0 && count > self->counts.least[about->group] &&
          count_spare_money(self) < 0);
}

/* Drops what earns least for its price, of `n_tried` at a time, until the counts and the budget
 * hold. The `spared` unit goes only if nothing else can. */
static void trim(EchSitingSearch *self, guint n_tried, guint spared) {
  for (;;) {
    Choice worst = {ECH_NO_CANDIDATE, .score = INFINITY};
    guint size = self->movable->len, start = size ? ech_random_below(self->random, size) : 0;
    for (guint i = 0, tried = 0; i < size && tried < n_tried; i++) {
      guint candidate = g_array_index(self->movable, guint, (start + i) % size);
      if (!is_in_excess(self, candidate))
        continue;
      double price = candidates_of(self)->at[candidate].price;
      double score =
          candidate == spared ? G_MAXDOUBLE : find_loss(self, candidate) / (price > 0 ? price : 1);
      tried += candidate != spared;
      if (score < worst.score)
        worst = (Choice){candidate, .score = score};
    }
    if (worst.candidate == ECH_NO_CANDIDATE)
      return;
    drop(self, worst.candidate);
  }
}

static void begin_move(EchSitingSearch *self) {
  g_array_set_size(self->dropped, 0);
  g_array_set_size(self->added, 0);
}

void ech_siting_repair(EchSitingSearch *search) {
  ech_siting_choose_region(search, 0, G_MAXUINT);
  begin_move(search);
  trim(search, 24, ECH_NO_CANDIDATE);
  begin_move(search);
  fill(&(Filler){search, for_repair, ECH_NO_CANDIDATE, isfinite(candidates_of(search)->budget)});
}

void ech_siting_drop_idle(EchSitingSearch *search) {
  ech_siting_choose_region(search, 0, G_MAXUINT);
  g_autoptr(GArray) open = g_array_copy(search->movable);
  double loss = ech_siting_loss(search->state);
  for (guint i = 0; i < open->len; i++) {
    guint candidate = g_array_index(open, guint, i);
    EchGroup group = candidates_of(search)->at[candidate].group;
    if (search->state->counts[group] <= search->counts.least[group])
      continue;
    begin_move(search);
    drop(search, candidate);
    if (ech_siting_loss(search->state) > loss || ech_siting_violation(search->state) > 0)
      ech_siting_undo(search);
  }
}

/* The nearest to a point of a few movable units. */
static guint draw_near(EchSitingSearch *self, guint point) {
  guint nearest = 0,
        n_tried = 1 + MIN(self->movable->len, 24) / 2 + ech_random_below(self->random, 8);
  double least = INFINITY;
  for (guint i = 0; i < n_tried; i++) {
    guint candidate = draw_from(self, self->movable);
    double separation = ech_neighbours_separation(self->neighbours, candidate, point);
    nearest = separation < least ? candidate : nearest;
    least = MIN(least, separation);
  }
  self->state->work += 8 * n_tried;
  return nearest;
}

/* A candidate of a group that has a choice, or none. */
static guint draw_newcomer(EchSitingSearch *self) {
  EchGroup group = candidates_of(self)->at[draw_from(self, self->movable)].group;
  if (chance(self, 0.4))
    group = ech_random_below(self->random, ECH_N_COVERAGE_GROUPS);
  if (self->counts.most[group] == 0)
    return ECH_NO_CANDIDATE;
  guint candidate, count;
  if (self->pools[group]->len > 0 && chance(self, 0.7)) {
    candidate = draw_from(self, self->pools[group]);
  } else {
    guint point = chance(self, 0.5)
                      ? ech_siting_draw_needy_point(self->state, self->random)
                      : ech_neighbours_find_home(self->neighbours, draw_from(self, self->movable));
    const guint *near = ech_neighbours_of(self->neighbours, point, group, &count);
    candidate = draw_neighbour(self, near, count);
  }
  return self->state->units[candidate] < candidates_of(self)->at[candidate].room ? candidate
                                                                                 : ECH_NO_CANDIDATE;
}

/* Level 1 earns little where the advanced service has gone, so it follows. Returns whether any did.
 */
static gboolean drop_stranded(EchSitingSearch *self) {
  const EchSitingModel *model = self->state->model;
  gboolean lost_advanced = FALSE, any = FALSE;
  for (guint i = 0; i < self->dropped->len; i++)
    lost_advanced |= candidates_of(self)->at[g_array_index(self->dropped, guint, i)].level == 2;
  for (guint i = self->movable->len; lost_advanced && model->aim.values_cover && i-- > 0;) {
    guint candidate = g_array_index(self->movable, guint, i);
    if (self->state->cover.units[1][ech_neighbours_find_home(self->neighbours, candidate)] == 0) {
      drop(self, candidate);
      any = TRUE;
    }
  }
  return any;
}

static guint draw_ruin_size(EchSitingSearch *self) {
  guint size = 1;
  while (size < 5 && chance(self, 0.45))
    size++;
  return size;
}

void ech_siting_move(EchSitingSearch *search) {
  static const double thrifts[] = {1, 1, 1, 0.5, 0};
  const EchSitingModel *model = search->state->model;
  Filler filler = {search, ech_siting_has_trips(model) ? for_trips : for_cover, ECH_NO_CANDIDATE};
  if (isfinite(model->candidates->budget))
    filler.thrift = thrifts[ech_random_below(search->random, G_N_ELEMENTS(thrifts))];
  begin_move(search);
  guint size = draw_ruin_size(search);
  guint newcomer = chance(search, 0.25) ? draw_newcomer(search) : ECH_NO_CANDIDATE;
  guint first = newcomer != ECH_NO_CANDIDATE ? newcomer : draw_from(search, search->movable);
  guint home = ech_neighbours_find_home(search->neighbours, first);
  if (newcomer == ECH_NO_CANDIDATE)
    drop(search, filler.barred = first);
  for (guint i = newcomer == ECH_NO_CANDIDATE; i < size && search->movable->len > 0; i++)
    drop(search,
         chance(search, 0.75) ? draw_near(search, home) : draw_from(search, search->movable));
  if (newcomer != ECH_NO_CANDIDATE) {
    add(search, newcomer);
    trim(search, 4, newcomer);
  }
  fill(&filler);
  if (drop_stranded(search))
    fill(&filler);
  search->state->work += 100;
}
