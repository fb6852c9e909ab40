#include "solver/siting/median/patches.h"

#include "base/numbers.h"

#include <stdlib.h>

typedef struct {
  GArray *flips;
  double rise;
  int growth[ECH_N_GROUPS];
} Patch;

static Patch *patch_new(void) {
  Patch *patch = g_new0(Patch, 1);
  patch->flips = g_array_new(FALSE, FALSE, sizeof(guint));
  return patch;
}

static void patch_free(gpointer patch) {
  g_array_unref(((Patch *)patch)->flips);
  g_free(patch);
}

GPtrArray *ech_patches_new(void) { return g_ptr_array_new_with_free_func(patch_free); }

/* By how many units it breaks the counts. */
static int count_excess(const Patch *patch) {
  int excess = 0;
  for (EchGroup group = 0; group < ECH_N_GROUPS; group++)
    excess += abs(patch->growth[group]);
  return excess;
}

/* Finding */

/* Disjoint sets of the flips, and one more that stands for no flip. */
typedef struct {
  const GArray *flips;
  guint *parents;
  double *rises;
} Sets;

static int compare_members(const void *a, const void *b) {
  return ech_compare_numbers(*(const guint *)a, *(const guint *)b);
}

static guint find_root(Sets *self, guint index) {
  while (self->parents[index] != index)
    index = self->parents[index] = self->parents[self->parents[index]];
  return index;
}

static guint find_set(Sets *self, guint member) {
  const guint *flips = (const guint *)self->flips->data;
  const guint *found = bsearch(&member, flips, self->flips->len, sizeof member, compare_members);
  return found ? find_root(self, found - flips) : self->flips->len;
}

/* A point that passes from one flip to another joins them. */
static void follow_points(Sets *self, const EchMedianPlan *base, const EchMedianPlan *changed,
                          guint strip) {
  const EchStrip *before = &base->strips[strip], *after = &changed->strips[strip];
  for (guint quad = 0; quad < ECH_QUADS; quad++) {
    EchFloats rises =
        base->core->weights[strip].of[quad] * (after->nearest.of[quad] - before->nearest.of[quad]);
    for (guint lane = 0; lane < 4; lane++) {
      if (before->owners[quad][lane] == after->owners[quad][lane])
        continue;
      guint from = find_set(self, before->owners[quad][lane]),
            to = find_set(self, after->owners[quad][lane]);
      if (MAX(from, to) < self->flips->len)
        self->parents[MAX(from, to)] = MIN(from, to);
      self->rises[MIN(from, to)] += rises[lane];
    }
  }
}

static void add_flip(Patch *patch, const EchMedianPlan *changed, guint member, double rise) {
  g_array_append_val(patch->flips, member);
  patch->growth[changed->core->members[member].group] += changed->is_open[member] ? 1 : -1;
  patch->rise += rise;
}

static void keep_if_useful(GPtrArray *patches, Patch *patch) {
  if (count_excess(patch) == 1 || (count_excess(patch) == 0 && patch->rise < 0))
    g_ptr_array_add(patches, patch);
  else
    patch_free(patch);
}

void ech_patches_find(GPtrArray *patches, const EchMedianPlan *base, EchMedianPlan *changed,
                      const GArray *flips) {
  const EchMedianCore *core = base->core;
  const guint *members = (const guint *)flips->data;
  g_autofree guint *parents = g_new(guint, flips->len + 1);
  g_autofree double *rises = g_new0(double, flips->len + 1);
  g_autofree guint8 *is_followed = g_new0(guint8, core->n_strips);
  Sets sets = {flips, parents, rises};
  for (guint i = 0; i <= flips->len; i++)
    parents[i] = i;
  for (guint i = 0; i < 2 * flips->len; i++) {
    const EchColumn *column = &core->members[members[i / 2]].columns[i % 2];
    for (guint tile = 0; tile < column->count; tile++)
      if (!is_followed[column->strips[tile]]) {
        is_followed[column->strips[tile]] = TRUE;
        follow_points(&sets, base, changed, column->strips[tile]);
        changed->work += 150;
      }
  }
  g_autofree Patch **by_root = g_new0(Patch *, flips->len + 1);
  for (guint i = 0; i < flips->len; i++) {
    Patch **patch = &by_root[find_root(&sets, i)];
    *patch = *patch ? *patch : patch_new();
    add_flip(*patch, changed, members[i], rises[i]);
  }
  /* Those that break the counts may well keep them together. */
  Patch *rest = patch_new();
  for (guint i = 0; i < flips->len; i++)
    if (count_excess(by_root[find_root(&sets, i)]) > 0)
      add_flip(rest, changed, members[i], rises[i]);
  keep_if_useful(patches, rest);
  for (guint i = 0; i < flips->len; i++)
    if (by_root[i])
      keep_if_useful(patches, by_root[i]);
}

/* Merging */

typedef struct {
  EchMedianPlan *plan;
  guint8 *is_flipped; /* by member, since the patches were found */
} Merger;

static gboolean fits(const Merger *self, const Patch *patch) {
  for (guint i = 0; i < patch->flips->len; i++)
    if (self->is_flipped[g_array_index(patch->flips, guint, i)])
      return FALSE;
  return TRUE;
}

/* Takes a patch, or takes it back. Those that open go first, so that no point is left alone. */
static double flip_all(Merger *self, const Patch *patch) {
  g_autoptr(GArray) closing = g_array_new(FALSE, FALSE, sizeof(guint));
  double rise = 0;
  for (guint i = 0; i < patch->flips->len; i++) {
    guint member = g_array_index(patch->flips, guint, i);
    self->is_flipped[member] ^= TRUE;
    if (self->plan->is_open[member])
      g_array_append_val(closing, member);
    else
      rise += ech_median_flip(self->plan, member);
  }
  for (guint i = 0; i < closing->len; i++)
    rise += ech_median_flip(self->plan, g_array_index(closing, guint, i));
  return rise;
}

/* A patch that was taken nearby can spoil another, so each is weighed again. */
static gboolean try_patch(Merger *self, const Patch *patch, const Patch *partner) {
  double rise = flip_all(self, patch);
  gboolean has_partner = partner && fits(self, partner);
  rise += has_partner ? flip_all(self, partner) : 0;
  if (rise < 0 && (has_partner || !partner))
    return TRUE;
  if (has_partner)
    flip_all(self, partner);
  flip_all(self, patch);
  return FALSE;
}

/* The next that changes the group's count so, and still fits. */
static const Patch *find_next(const Merger *self, const GPtrArray *patches, guint *next,
                              EchGroup group, int growth) {
  for (; *next < patches->len; ++*next) {
    const Patch *patch = patches->pdata[*next];
    if (patch->growth[group] == growth && fits(self, patch))
      return patch;
  }
  return NULL;
}

static gboolean merge_pairs(Merger *self, const GPtrArray *patches, EchGroup group) {
  gboolean any = FALSE;
  for (guint next[2] = {0}, n_failed = 0;;) {
    const Patch *opening = find_next(self, patches, &next[0], group, 1);
    const Patch *sparing = find_next(self, patches, &next[1], group, -1);
    if (!opening || !sparing || opening->rise + sparing->rise >= 0)
      return any;
    if (try_patch(self, opening, sparing))
      any = TRUE;
    else
      next[n_failed++ % 2]++;
  }
}

static int compare_rises(gconstpointer a, gconstpointer b) {
  return ech_compare_numbers((*(Patch *const *)a)->rise, (*(Patch *const *)b)->rise);
}

gboolean ech_patches_merge(GPtrArray *patches, EchMedianPlan *base) {
  g_autofree guint8 *is_flipped = g_new0(guint8, base->core->count + 1);
  Merger merger = {base, is_flipped};
  gboolean any = FALSE;
  g_ptr_array_sort(patches, compare_rises);
  for (guint i = 0; i < patches->len; i++)
    if (count_excess(patches->pdata[i]) == 0 && fits(&merger, patches->pdata[i]))
      any |= try_patch(&merger, patches->pdata[i], NULL);
  for (EchGroup group = 0; group < ECH_N_GROUPS; group++)
    any |= merge_pairs(&merger, patches, group);
  return any;
}
