#include "solver/siting/centre/walk.h"

/* Of a need's options, no more than these are weighed in a step. */
#define MOST_OPTIONS 64
/* The search for the unit that is cheapest to close looks at so many more in each step. */
#define SLOTS_PER_STEP 24
/* Past this weight all are halved, so that none overflows. */
#define HEAVIEST (1 << 24)
#define STEPS_PER_LOOK 64

/* Each open unit has a slot. Two more stand for no unit and for several. */
typedef struct {
  guint giver; /* the slot that meets it */
  gint32 weight;
} Need;

typedef struct {
  guint count, slots; /* the slots that meet it, and their exclusive or */
  guint place;        /* among the unmet */
} Tally;

typedef struct {
  const EchNeeds *problem;
  EchRandom *random;
  Need *needs;
  Tally *tallies;
  guint *unmet, n_unmet;

  guint first_slot[ECH_N_GROUPS + 1], nobody, several;
  guint *candidates; /* by slot */
  gint64 *losses;    /* by slot: the weight that only it meets */
  gint64 *regained;  /* by slot: scratch, and 0 between uses */
  guint *touched;    /* scratch */
  guint cheapest[ECH_N_GROUPS], looked_at[ECH_N_GROUPS];

  guint step, *changed_at; /* by candidate */
  guint64 work;
} Walk;

typedef struct {
  gint64 rise;
  guint64 recency; /* ties go to those that have rested longest */
  guint in, slot;
} Swap;

static void note_unmet(Walk *self, guint need) {
  self->needs[need].giver = self->nobody;
  self->unmet[self->tallies[need].place = self->n_unmet++] = need;
}

static void open_slot(Walk *self, guint slot, guint candidate) {
  const EchLists *met = &self->problem->met;
  self->candidates[slot] = candidate;
  self->changed_at[candidate] = self->step;
  self->losses[slot] = 0;
  for (guint at = met->starts[candidate]; at < met->starts[candidate + 1]; at++) {
    Need *need = &self->needs[met->entries[at]];
    Tally *tally = &self->tallies[met->entries[at]];
    tally->slots ^= slot;
    self->losses[need->giver] -= need->weight;
    need->giver = tally->count++ == 0 ? slot : self->several;
    if (tally->count == 1) {
      guint last = self->unmet[tally->place] = self->unmet[--self->n_unmet];
      self->tallies[last].place = tally->place;
      self->losses[slot] += need->weight;
    }
  }
  self->work += 4 * (met->starts[candidate + 1] - met->starts[candidate]);
}

static void close_slot(Walk *self, guint slot) {
  const EchLists *met = &self->problem->met;
  guint candidate = self->candidates[slot];
  self->changed_at[candidate] = self->step;
  for (guint at = met->starts[candidate]; at < met->starts[candidate + 1]; at++) {
    Need *need = &self->needs[met->entries[at]];
    Tally *tally = &self->tallies[met->entries[at]];
    tally->slots ^= slot;
    need->giver = --tally->count == 1 ? tally->slots : self->several;
    self->losses[need->giver] += need->weight;
    if (tally->count == 0)
      note_unmet(self, met->entries[at]);
  }
  self->work += 4 * (met->starts[candidate + 1] - met->starts[candidate]);
}

/* What has just changed may not change back. */
static gboolean is_tabu(const Walk *self, guint candidate) {
  return self->changed_at[candidate] + 1 >= self->step;
}

static void look_for_cheapest(Walk *self, EchGroup group) {
  guint first = self->first_slot[group], size = self->first_slot[group + 1] - first;
  guint cheapest = self->cheapest[group], next = self->looked_at[group];
  gint64 least = is_tabu(self, self->candidates[cheapest]) ? G_MAXINT64 : self->losses[cheapest];
  for (guint left = MIN(size, SLOTS_PER_STEP); left > 0; left--) {
    next = next + 1 < size ? next + 1 : 0;
    if (self->losses[first + next] < least && !is_tabu(self, self->candidates[first + next]))
      least = self->losses[cheapest = first + next];
  }
  self->cheapest[group] = cheapest;
  self->looked_at[group] = next;
}

static inline void consider(const Walk *self, Swap *best, guint in, guint slot, gint64 rise) {
  if (rise > best->rise || is_tabu(self, self->candidates[slot]))
    return;
  guint64 recency = (guint64)self->changed_at[in] + self->changed_at[self->candidates[slot]];
  if (rise < best->rise || recency < best->recency)
    *best = (Swap){rise, recency, in, slot};
}

/* The newcomer would take the place of one that shares its needs, or of the cheapest anywhere. */
static void weigh_option(Walk *self, guint in, Swap *best) {
  const EchLists *met = &self->problem->met;
  EchGroup group = self->problem->candidates->at[in].group;
  guint first = self->first_slot[group], size = self->first_slot[group + 1] - first;
  if (size == 0 || is_tabu(self, in))
    return;
  const Need *needs = self->needs;
  gint64 *regained = self->regained;
  guint *touched = self->touched, n_touched = 0;
  const guint *entry = met->entries + met->starts[in], *end = met->entries + met->starts[in + 1];
  self->work += 30 + 5 * (end - entry) / 2;
  for (; entry < end; entry++) {
    Need need = needs[*entry];
    touched[n_touched] = need.giver;
    n_touched += regained[need.giver] == 0;
    regained[need.giver] += need.weight;
  }
  gint64 gain = regained[self->nobody];
  consider(self, best, in, self->cheapest[group], self->losses[self->cheapest[group]] - gain);
  for (guint i = 0; i < n_touched; i++) {
    guint slot = touched[i];
    gint64 rise = slot - first < size ? self->losses[slot] - regained[slot] - gain : G_MAXINT64;
    regained[slot] = 0;
    consider(self, best, in, slot, rise);
  }
}

static void take_step(Walk *self) {
  const EchLists *options = &self->problem->options;
  guint need = self->unmet[ech_random_below(self->random, self->n_unmet)];
  guint first = options->starts[need], count = options->starts[need + 1] - first;
  self->step++;
  for (EchGroup group = 0; group < ECH_N_GROUPS; group++)
    if (self->first_slot[group] < self->first_slot[group + 1])
      look_for_cheapest(self, group);
  Swap best = {G_MAXINT64 - 1, G_MAXUINT64, ECH_NO_CANDIDATE};
  guint stride = (count + MOST_OPTIONS - 1) / MOST_OPTIONS;
  for (guint i = ech_random_below(self->random, stride); i < count; i += stride)
    weigh_option(self, options->entries[first + i], &best);
  if (best.in != ECH_NO_CANDIDATE) {
    close_slot(self, best.slot);
    open_slot(self, best.slot, best.in);
  }
  for (guint i = 0; i < self->n_unmet; i++)
    self->needs[self->unmet[i]].weight++;
  self->work += 80 + self->n_unmet;
}

static void walk_init(Walk *self, const EchNeeds *problem, const EchUnits *units,
                      const gint32 *weights) {
  const EchCandidates *candidates = problem->candidates;
  for (EchGroup group = 0; group < ECH_N_GROUPS; group++) {
    self->cheapest[group] = self->first_slot[group];
    self->first_slot[group + 1] = self->first_slot[group] + candidates->counts.most[group];
  }
  self->problem = problem;
  self->nobody = self->first_slot[ECH_N_GROUPS];
  self->several = self->nobody + 1;
  self->needs = g_new0(Need, problem->count + 1);
  self->tallies = g_new0(Tally, problem->count + 1);
  self->unmet = g_new0(guint, problem->count + 1);
  self->candidates = g_new0(guint, self->several + 1);
  self->losses = g_new0(gint64, self->several + 1);
  self->regained = g_new0(gint64, self->several + 1);
  self->touched = g_new(guint, self->several + 2);
  self->changed_at = g_new0(guint, candidates->count + 1);
  gint32 heaviest = 0;
  for (guint need = 0; need < problem->count; need++)
    heaviest = MAX(heaviest, weights[problem->names[need]]);
  for (guint need = 0; need < problem->count; need++) {
    self->needs[need].weight = 1 + (weights[problem->names[need]] >> (heaviest > HEAVIEST));
    note_unmet(self, need);
  }
  for (guint i = 0, slot = 0; i < candidates->first[ECH_GROUP_FIXED]; i++)
    if (units[i] > 0)
      open_slot(self, slot++, i);
  self->step = 1;
}

static void walk_clear(Walk *self) {
  gpointer arrays[] = {self->needs,  self->tallies,  self->unmet,   self->candidates,
                       self->losses, self->regained, self->touched, self->changed_at};
  for (gsize i = 0; i < G_N_ELEMENTS(arrays); i++)
    g_free(arrays[i]);
}

guint ech_centre_walk(const EchNeeds *needs, EchUnits *units, gint32 *weights, guint64 *work,
                      EchRandom *random, EchRun *run) {
  Walk walk = {.random = random};
  walk_init(&walk, needs, units, weights);
  while (walk.n_unmet > 0 && walk.work < *work &&
         !(run && walk.step % STEPS_PER_LOOK == 0 && ech_run_is_interrupted(run)))
    take_step(&walk);
  memset(units, 0, needs->candidates->first[ECH_GROUP_FIXED] * sizeof *units);
  for (guint slot = 0; slot < walk.nobody; slot++)
    units[walk.candidates[slot]] = 1;
  for (guint need = 0; need < needs->count; need++)
    weights[needs->names[need]] = walk.needs[need].weight - 1;
  *work = walk.work + 10 * (guint64)needs->count;
  walk_clear(&walk);
  return walk.n_unmet;
}
