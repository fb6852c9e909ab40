#include "solver/siting/median/interchange.h"

#include "solver/coverage/bound/select.h"

#define NO_SLOT G_MAXUINT
/* Temperatures are shares of what closing a middling unit would cost, and end at this share of
 * their start. */
#define COOLING 0.15
/* That cost counts as no more than the trips of so many units, as it may be that of stranding. */
#define MOST_LOSS 2.5
#define MOST_DESCENTS 4
#define FIRST_HEAT 0.03
#define FIRST_SWEEPS 12
/* Of the regions: those that start from the relaxation, if there is one, and of the others those
 * that try one unit more or fewer. */
#define ROUNDED_REGIONS 0.5
#define RECOUNTED_REGIONS 0.35
/* A lesser share is taken for none. */
#define LEAST_SHARE 0.02

typedef struct {
  double least, most;
} Range;

typedef struct {
  Range units, heat, sweeps;
} Style;

static const Style from_base = {{10, 60}, {0.01, 0.05}, {15, 120}};
static const Style from_relaxation = {{20, 200}, {0.003, 0.03}, {10, 60}};

typedef struct {
  EchInterchange how;
  EchMedianPlan *plan;
  const EchMember *all;
  GArray *members;            /* of the region, rising */
  GArray *open[ECH_N_GROUPS]; /* those of them that are */
  guint *slots;               /* by member: its place in those lists */
} Region;

static GArray *new_list(void) { return g_array_new(FALSE, FALSE, sizeof(guint)); }

static void region_init(Region *self, const EchInterchange *how) {
  const EchMedianCore *core = how->base->core;
  *self = (Region){*how, ech_median_plan_copy(how->base), core->members, new_list(),
                   .slots = g_new(guint, core->count + 1)};
  memset(self->slots, 0xff, (core->count + 1) * sizeof *self->slots);
  for (EchGroup group = 0; group < ECH_N_GROUPS; group++)
    self->open[group] = new_list();
}

static void region_clear(Region *self) {
  ech_median_plan_free(self->plan);
  g_array_unref(self->members);
  for (EchGroup group = 0; group < ECH_N_GROUPS; group++)
    g_array_unref(self->open[group]);
  g_free(self->slots);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Region, region_clear)

static double draw_within(Region *self, Range range) {
  return range.least * pow(range.most / range.least, ech_random_unit(self->how.random));
}

static guint draw_from(Region *self, const GArray *list) {
  return g_array_index(list, guint, ech_random_below(self->how.random, list->len));
}

static gboolean is_interrupted(const Region *self) {
  return self->how.run && ech_run_is_interrupted(self->how.run);
}

static void enlist(Region *self, guint member) {
  GArray *open = self->open[self->all[member].group];
  self->slots[member] = open->len;
  g_array_append_val(open, member);
}

static void delist(Region *self, guint member) {
  GArray *open = self->open[self->all[member].group];
  self->slots[g_array_index(open, guint, open->len - 1)] = self->slots[member];
  g_array_remove_index_fast(open, self->slots[member]);
  self->slots[member] = NO_SLOT;
}

static void flip(Region *self, guint member) {
  (self->plan->is_open[member] ? delist : enlist)(self, member);
  ech_median_flip(self->plan, member);
}

/* The members out to the `n_units` open ones that are nearest to a random one. */
static void enter_region(Region *self, guint n_units) {
  const EchMedianCore *core = self->plan->core;
  const EchBlocks *blocks = core->model->blocks;
  guint centre = self->all[ech_random_below(self->how.random, core->count)].home %
                 (blocks->n_blocks * ECH_BLOCK);
  g_autofree double *separations = g_new(double, core->count),
                    *nearness = g_new(double, core->count);
  guint count = 0, n_open = 0;
  for (; count < core->count && self->all[count].group != ECH_GROUP_FIXED; count++) {
    separations[count] =
        ech_neighbours_separation(self->how.neighbours, self->all[count].candidate, centre);
    nearness[n_open] = -separations[count];
    n_open += self->plan->is_open[count];
  }
  double limit = n_units < n_open * 2 / 3 ? -ech_cover_select(nearness, n_open, n_units) : INFINITY;
  for (guint member = 0; member < count; member++)
    if (separations[member] <= limit) {
      g_array_append_val(self->members, member);
      if (self->plan->is_open[member])
        enlist(self, member);
    }
  self->plan->work += 1000 + 6 * (guint64)count;
}

/* Notes the patches, and goes back to the base. */
static void leave_region(Region *self, GPtrArray *patches) {
  g_autoptr(GArray) flips = new_list();
  for (guint i = 0; i < self->members->len; i++) {
    guint member = g_array_index(self->members, guint, i);
    if (self->plan->is_open[member] != self->how.base->is_open[member])
      g_array_append_val(flips, member);
    self->slots[member] = NO_SLOT;
  }
  ech_patches_find(patches, self->how.base, self->plan, flips);
  for (guint i = 0; i < flips->len; i++)
    ech_median_flip(self->plan, g_array_index(flips, guint, i));
  g_array_set_size(self->members, 0);
  for (EchGroup group = 0; group < ECH_N_GROUPS; group++)
    g_array_set_size(self->open[group], 0);
}

/* Swaps */

static double get_loss(Region *self, guint member) {
  return ech_median_loss(self->plan, member, 0) + ech_median_loss(self->plan, member, 1);
}

static gboolean may_replace(const Region *self, guint in, guint out) {
  return self->slots[out] != NO_SLOT && self->all[out].group == self->all[in].group;
}

/* The cheapest to close of a few. */
static guint draw_cheap(Region *self, EchGroup group) {
  guint cheapest = draw_from(self, self->open[group]);
  for (guint trial = 0; trial < 2; trial++) {
    guint other = draw_from(self, self->open[group]);
    cheapest = get_loss(self, other) < get_loss(self, cheapest) ? other : cheapest;
  }
  return cheapest;
}

/* One whose points the newcomer would come near, if the draw finds any. */
static guint draw_rival(Region *self, guint in) {
  const EchColumn *column = &self->all[in].columns[self->all[in].columns[1].count > 0];
  guint draw = ech_random_below(self->how.random, column->count * ECH_BLOCK);
  guint owner =
      column->count == 0
          ? in
          : ech_median_get_owner(self->plan,
                                 column->strips[draw / ECH_BLOCK] * ECH_BLOCK + draw % ECH_BLOCK);
  return may_replace(self, in, owner) ? owner : draw_cheap(self, self->all[in].group);
}

/* Level 2 comes to a site of level 1, which goes to the other's site: the basic trips stay. */
static gboolean changes_places(const Region *self, guint in, guint out) {
  guint twin = self->all[out].twin;
  return self->all[in].group == ECH_GROUP_NEW_2 && self->slots[self->all[in].twin] != NO_SLOT &&
         twin < self->plan->core->count && !self->plan->is_open[twin];
}

/* Returns whether it has lowered the cost. */
static gboolean try_to_open(Region *self, guint in, double temperature) {
  EchGroup group = self->all[in].group;
  if (self->plan->is_open[in] || self->open[group]->len == 0)
    return FALSE;
  guint nearest = ech_median_get_owner(self->plan, self->all[in].home);
  guint outs[2] = {may_replace(self, in, nearest) ? nearest : draw_rival(self, in)};
  outs[1] =
      ech_random_below(self->how.random, 3) > 0 ? draw_rival(self, in) : draw_cheap(self, group);
  double rises[2], advanced[2] = {0};
  ech_median_weigh_swaps(self->plan, in, outs, 0, rises);
  if (self->all[in].columns[1].count + self->all[outs[0]].columns[1].count +
          self->all[outs[1]].columns[1].count >
      0)
    ech_median_weigh_swaps(self->plan, in, outs, 1, advanced);
  for (guint i = 0; i < 2; i++)
    rises[i] = advanced[i] + (changes_places(self, in, outs[i]) ? 0 : rises[i]);
  guint out = outs[rises[1] < rises[0]];
  double rise = MIN(rises[0], rises[1]);
  self->plan->work += 20;
  if (rise >= 0 &&
      (rise >= 12 * temperature || ech_random_unit(self->how.random) > exp(-rise / temperature)))
    return FALSE;
  if (changes_places(self, in, out)) {
    flip(self, self->all[out].twin);
    flip(self, self->all[in].twin);
  }
  flip(self, in);
  flip(self, out);
  return rise < 0;
}

static gboolean sweep(Region *self, const GArray *members, double temperature) {
  gboolean has_lowered = FALSE;
  for (guint i = 0; i < members->len && (i % 1024 > 0 || !is_interrupted(self)); i++)
    has_lowered |= try_to_open(self, g_array_index(members, guint, i), temperature);
  return has_lowered;
}

static double find_middling_loss(Region *self) {
  g_autoptr(GArray) losses = g_array_new(FALSE, FALSE, sizeof(double));
  for (EchGroup group = 0; group < ECH_N_GROUPS; group++)
    for (guint i = 0; i < self->open[group]->len; i++)
      g_array_append_vals(losses,
                          &(double){get_loss(self, g_array_index(self->open[group], guint, i))}, 1);
  return losses->len > 0 ? ech_cover_select((double *)losses->data, losses->len, losses->len / 2)
                         : 0;
}

/* Anneals among some members, and descends among all. It cools sooner if the work would run out. */
static void anneal(Region *self, const GArray *members, double heat, double n_sweeps, double work) {
  double loss = find_middling_loss(self), most = MOST_LOSS * self->plan->core->unit_cost;
  double temperature = heat * MIN(loss, most), began = (double)self->plan->work;
  for (guint done = 0; !is_interrupted(self); done++) {
    double progress = MAX(done / n_sweeps, ((double)self->plan->work - began) / work);
    if (progress >= 1)
      break;
    sweep(self, members, temperature * pow(COOLING, progress));
  }
  for (guint done = 0; done < MOST_DESCENTS && sweep(self, members, 0); done++)
    continue;
  for (guint done = 0;
       done < MOST_DESCENTS && members != self->members && sweep(self, self->members, 0); done++)
    continue;
}

/* Where a region's search starts */

/* Opens a member whenever the shares along the curve pass a whole number. Returns the members that
 * the relaxation or the base would open, or NULL if the two agree. */
static GArray *round_shares(Region *self) {
  g_autoptr(GArray) likely = new_list();
  gboolean differs = FALSE;
  double sums[ECH_N_GROUPS];
  for (EchGroup group = 0; group < ECH_N_GROUPS; group++)
    sums[group] = ech_random_unit(self->how.random);
  for (guint i = 0; i < self->members->len; i++) {
    guint member = g_array_index(self->members, guint, i);
    double share = self->how.shares[member], *sum = &sums[self->all[member].group];
    if (share > LEAST_SHARE || self->plan->is_open[member])
      g_array_append_val(likely, member);
    gboolean opens = (*sum += share) >= 1;
    *sum -= opens;
    if (opens != self->plan->is_open[member]) {
      flip(self, member);
      differs = TRUE;
    }
  }
  return differs ? g_steal_pointer(&likely) : NULL;
}

/* One unit more or fewer, which another region may make up for. */
static void recount(Region *self) {
  guint member = draw_from(self, self->members);
  EchGroup group = self->all[member].group;
  if (ech_random_below(self->how.random, 2))
    flip(self, member);
  else if (self->open[group]->len > 1)
    flip(self, draw_cheap(self, group));
}

static void search_region(Region *self, double work) {
  gboolean rounds = self->how.shares && ech_random_unit(self->how.random) < ROUNDED_REGIONS;
  const Style *style = rounds ? &from_relaxation : &from_base;
  enter_region(self, (guint)draw_within(self, style->units));
  g_autoptr(GArray) members = rounds ? round_shares(self) : g_array_ref(self->members);
  if (!members || members->len == 0)
    return;
  gboolean is_whole =
      self->members->len + ech_group_size(self->plan->core->model->candidates, ECH_GROUP_FIXED) ==
      self->plan->core->count;
  if (!rounds && !is_whole && ech_random_unit(self->how.random) < RECOUNTED_REGIONS)
    recount(self);
  double heat = draw_within(self, style->heat);
  anneal(self, members, heat, draw_within(self, style->sweeps), work);
}

GPtrArray *ech_interchange_regions(const EchInterchange *how, guint64 work) {
  GPtrArray *patches = ech_patches_new();
  g_auto(Region) region;
  region_init(&region, how);
  /* A region is not worth starting on the last of the work. */
  while (region.plan->work < work * 3 / 4 && !is_interrupted(&region)) {
    search_region(&region, (double)(work - region.plan->work));
    leave_region(&region, patches);
  }
  return patches;
}

GPtrArray *ech_interchange_all(const EchInterchange *how) {
  GPtrArray *patches = ech_patches_new();
  g_auto(Region) region;
  region_init(&region, how);
  enter_region(&region, G_MAXUINT);
  /* Seeds alone are no plan to show, so the first sweep is never cut short. */
  region.how.run = NULL;
  sweep(&region, region.members, 0);
  region.how.run = how->run;
  anneal(&region, region.members, FIRST_HEAT, FIRST_SWEEPS, INFINITY);
  leave_region(&region, patches);
  return patches;
}
