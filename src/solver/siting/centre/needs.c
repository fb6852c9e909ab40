#include "solver/siting/centre/needs.h"

/* A candidate is compared with so many on either side of it along the curve. */
#define RIVALS 12
/* Candidates in a task. */
#define PART 512

typedef struct {
  const EchCandidates *candidates;
  const EchSitingReach *reach;

  EchSpans met[2];   /* by service, then by candidate */
  guint *sizes;      /* by candidate */
  guint8 *is_option; /* the same */
} Builder;

/* By point: how many of these candidates give it the service. */
static int *count_givers(const Builder *self, guint service, guint n_points, guint first,
                         guint end) {
  int *givers = g_new0(int, n_points + 1);
  for (guint i = first; i < end; i++)
    ECH_FOR_SPANS (span, &self->reach->points_of[service], i) {
      givers[span->begin]++;
      givers[span->end]--;
    }
  for (guint point = 1; point < n_points; point++)
    givers[point] += givers[point - 1];
  return givers;
}

static void number_needs(Builder *self, guint service, guint n_points, const guint *names,
                         GArray *kept) {
  const EchCandidates *candidates = self->candidates;
  guint n_movable = candidates->first[ECH_GROUP_FIXED];
  g_autofree int *movable = count_givers(self, service, n_points, 0, n_movable);
  g_autofree int *fixed = count_givers(self, service, n_points, n_movable, candidates->count);
  g_autofree guint *ranks = g_new(guint, n_points + 1);
  for (guint point = 0; point < n_points; point++) {
    ranks[point] = kept->len;
    if (movable[point] > 0 && fixed[point] == 0 &&
        names[(gsize)service * n_points + point] != ECH_NO_NEED)
      g_array_append_val(kept, names[(gsize)service * n_points + point]);
  }
  ranks[n_points] = kept->len;
  ech_spans_init(&self->met[service], n_movable);
  for (guint i = 0; i < n_movable; i++) {
    ech_spans_add_row(&self->met[service], &self->reach->points_of[service], i, ranks);
    self->sizes[i] += ech_spans_row_size(&self->met[service], i);
  }
}

/* Of two that meet the same needs, the earlier stays. */
static gboolean outdoes(const Builder *self, guint rival, guint candidate) {
  if (self->sizes[rival] < self->sizes[candidate] + (rival >= candidate))
    return FALSE;
  for (guint service = 0; service < self->reach->n_services; service++)
    if (!ech_spans_row_includes(&self->met[service], rival, candidate))
      return FALSE;
  return TRUE;
}

static void choose_options(guint task, guint thread, gpointer data) {
  const Builder *self = data;
  const guint *first = self->candidates->first;
  for (guint i = task * PART; i < MIN((task + 1) * PART, first[ECH_GROUP_FIXED]); i++) {
    EchGroup group = self->candidates->at[i].group;
    guint rival = MAX(i, first[group] + RIVALS) - RIVALS,
          end = MIN(i + RIVALS + 1, first[group + 1]);
    while (rival < end && !outdoes(self, rival, i))
      rival++;
    self->is_option[i] = rival == end;
  }
}

static EchLists list_met(const Builder *self, const guint8 *in_use) {
  guint n_movable = self->candidates->first[ECH_GROUP_FIXED];
  EchLists met = {g_new0(guint, n_movable + 1)};
  for (guint i = 0; i < n_movable; i++)
    met.starts[i + 1] = met.starts[i] + (self->is_option[i] || in_use[i] ? self->sizes[i] : 0);
  guint *next = met.entries = g_new(guint, met.starts[n_movable] + 1);
  for (guint i = 0; i < n_movable; i++)
    for (guint service = 0; service < self->reach->n_services && met.starts[i + 1] > met.starts[i];
         service++)
      ECH_FOR_SPANS (span, &self->met[service], i)
        for (guint need = span->begin; need < span->end; need++)
          *next++ = need;
  return met;
}

static EchLists list_options(const Builder *self, const EchLists *met, guint n_needs) {
  guint n_movable = self->candidates->first[ECH_GROUP_FIXED];
  EchLists options = {g_new0(guint, n_needs + 2), g_new(guint, met->starts[n_movable] + 1)};
  for (guint i = 0; i < n_movable; i++)
    for (guint at = met->starts[i]; at < met->starts[i + 1] && self->is_option[i]; at++)
      options.starts[met->entries[at] + 2]++;
  for (guint need = 0; need < n_needs; need++)
    options.starts[need + 2] += options.starts[need + 1];
  for (guint i = 0; i < n_movable; i++)
    for (guint at = met->starts[i]; at < met->starts[i + 1] && self->is_option[i]; at++)
      options.entries[options.starts[met->entries[at] + 1]++] = i;
  return options;
}

EchNeeds *ech_needs_new(const EchCandidates *candidates, const EchSitingReach *reach,
                        guint n_points, const guint *names, const guint8 *in_use, EchPool *pool) {
  g_autofree guint *sizes = g_new0(guint, candidates->count + 1);
  g_autofree guint8 *is_option = g_new(guint8, candidates->count + 1);
  Builder builder = {candidates, reach, .sizes = sizes, is_option};
  GArray *kept = g_array_new(FALSE, FALSE, sizeof(guint));
  for (guint service = 0; service < reach->n_services; service++)
    number_needs(&builder, service, n_points, names, kept);
  ech_pool_run(pool, (candidates->count + PART - 1) / PART, choose_options, &builder);
  EchNeeds *self = g_new(EchNeeds, 1);
  *self = (EchNeeds){candidates, kept->len, .met = list_met(&builder, in_use)};
  self->names = (guint *)g_array_free(kept, FALSE);
  self->options = list_options(&builder, &self->met, self->count);
  ech_spans_clear(&builder.met[0]);
  ech_spans_clear(&builder.met[1]);
  return self;
}

void ech_needs_free(EchNeeds *needs) {
  g_free(needs->names);
  g_free(needs->options.starts);
  g_free(needs->options.entries);
  g_free(needs->met.starts);
  g_free(needs->met.entries);
  g_free(needs);
}
