#include "solver/coverage/model/model.h"

#include "solver/engine/random.h"

#include <string.h>

enum { POINTS_PER_TASK = 4096, MAX_PARTS = 16 };

EchCoverModel *ech_cover_model_new(guint n_points, guint max_sites, guint n_genes) {
  EchCoverModel *model = g_atomic_rc_box_new0(EchCoverModel);
  model->n_points = n_points;
  model->weights = g_new0(gint64, n_points + 1);
  for (guint service = 0; service < ECH_N_SERVICES; service++) {
    model->needs[service] = g_new0(guint8, n_points + 1);
    ech_spans_init(&model->points_of[service], max_sites);
  }
  model->n_genes = n_genes;
  model->genes = g_new(guint, max_sites + 1);
  model->opened = g_new0(guint64, ech_genome_words(n_genes) + 1);
  return model;
}

EchCoverModel *ech_cover_model_ref(EchCoverModel *model) { return g_atomic_rc_box_acquire(model); }

static void clear_model(gpointer data) {
  EchCoverModel *model = data;
  for (guint service = 0; service < ECH_N_SERVICES; service++) {
    g_free(model->needs[service]);
    ech_spans_clear(&model->points_of[service]);
    ech_spans_clear(&model->sites_of[service]);
  }
  g_free(model->weights);
  g_free(model->genes);
  g_free(model->opened);
}

void ech_cover_model_unref(EchCoverModel *model) {
  g_atomic_rc_box_release_full(model, clear_model);
}

typedef struct {
  const EchCoverModel *model;
  EchRun *run;
  guint n_parts;
  EchSpans *parts; /* by service, then by range of points */
} Indexing;

static void index_part(guint task, guint thread, gpointer data) {
  const Indexing *self = data;
  guint64 part = task % self->n_parts, n_points = self->model->n_points;
  EchSpan points = {part * n_points / self->n_parts, (part + 1) * n_points / self->n_parts};
  if (!ech_cover_is_interrupted(self->run))
    ech_spans_transpose_part(&self->model->points_of[task / self->n_parts], points,
                             &self->parts[task]);
}

gboolean ech_cover_model_index(EchCoverModel *model, EchPool *pool, EchRun *run) {
  guint n_parts = CLAMP(model->n_points / POINTS_PER_TASK, 1, MAX_PARTS);
  g_autofree EchSpans *parts = g_new0(EchSpans, (gsize)ECH_N_SERVICES * n_parts);
  ech_pool_run(pool, ECH_N_SERVICES * n_parts, index_part, &(Indexing){model, run, n_parts, parts});
  gboolean whole = !ech_cover_is_interrupted(run);
  for (guint service = 0; service < ECH_N_SERVICES; service++) {
    ech_spans_init(&model->sites_of[service], model->n_points);
    for (guint i = service * n_parts; i < (service + 1) * n_parts; i++) {
      if (whole)
        ech_spans_append(&model->sites_of[service], &parts[i]);
      ech_spans_clear(&parts[i]);
    }
  }
  return whole;
}

guint8 *ech_cover_model_new_choices(const EchCoverModel *model, EchChoice choice) {
  return memset(g_malloc(model->n_sites + 1), (int)choice, model->n_sites + 1);
}

/* What the sites offer one point for one service. */
typedef struct {
  guint64 signature; /* a sum of random keys of the free sites */
  guint n_open, n_free;
} Offer;

typedef struct {
  const EchCoverModel *from;
  const guint8 *choices;
  guint budget[ECH_COVER_LEVELS];
  gboolean infeasible;
  gint64 secured;
  guint *site_ranks, *point_ranks; /* the number kept before each */
  guint *point_map;
  Offer *offers[ECH_N_SERVICES];
} Restriction;

static gboolean is_kept(const guint *ranks, guint index) { return ranks[index + 1] > ranks[index]; }

static void rank_sites(Restriction *self) {
  const EchCoverModel *from = self->from;
  for (guint level = 0; level < ECH_COVER_LEVELS; level++) {
    guint n_open = 0;
    for (guint site = from->first[level]; site < from->first[level + 1]; site++)
      n_open += self->choices[site] == ECH_CHOICE_OPEN;
    self->infeasible |= n_open > from->budget[level];
    self->budget[level] = from->budget[level] - MIN(n_open, from->budget[level]);
    for (guint site = from->first[level]; site < from->first[level + 1]; site++) {
      gboolean kept = self->choices[site] == ECH_CHOICE_FREE && self->budget[level] > 0;
      self->site_ranks[site + 1] = self->site_ranks[site] + kept;
    }
  }
}

static void add_offer(Offer *to, Offer offer, guint64 times) {
  to->signature += offer.signature * times;
  to->n_open += offer.n_open * (guint)times;
  to->n_free += offer.n_free * (guint)times;
}

static Offer *gather_offers(const Restriction *self, EchCoverService service) {
  const EchCoverModel *from = self->from;
  Offer *offers = g_new0(Offer, from->n_points + 1);
  EchRandom keys = {service};
  for (guint site = 0; site < from->n_sites; site++) {
    Offer offer = {.n_open = 1};
    if (is_kept(self->site_ranks, site))
      offer = (Offer){.signature = ech_random_next(&keys), .n_free = 1};
    else if (self->choices[site] != ECH_CHOICE_OPEN)
      continue;
    ECH_FOR_SPANS (span, &from->points_of[service], site) {
      add_offer(&offers[span->begin], offer, 1);
      add_offer(&offers[span->end], offer, G_MAXUINT64);
    }
  }
  for (guint point = 1; point < from->n_points; point++)
    add_offer(&offers[point], offers[point - 1], 1);
  return offers;
}

static EchNeed need_after(const Restriction *self, guint service, guint point) {
  return self->offers[service][point].n_open ? ECH_NEED_MET : self->from->needs[service][point];
}

/* Whether a point is still to play for; if so, gives a hash of its needs and of their sites. */
static gboolean weigh_point(Restriction *self, guint point, guint64 *hash) {
  gboolean covered = TRUE, reachable = TRUE;
  for (guint service = 0; service < ECH_N_SERVICES; service++) {
    EchNeed need = need_after(self, service, point);
    if (need == ECH_NEED_MET)
      continue;
    const Offer *offer = &self->offers[service][point];
    covered = FALSE;
    reachable &= offer->n_free > 0;
    self->infeasible |= need == ECH_NEED_FORCED && offer->n_free == 0;
    *hash += offer->signature;
  }
  if (covered)
    self->secured += self->from->weights[point];
  return !covered && reachable && self->from->weights[point] > 0;
}

/* Equal hashes all but prove this, and a proof of optimality should not rest on "all but". */
static gboolean are_twins(const Restriction *self, guint a, guint b) {
  for (guint service = 0; service < ECH_N_SERVICES; service++) {
    EchNeed need = need_after(self, service, a);
    if (need != need_after(self, service, b))
      return FALSE;
    if (need == ECH_NEED_MET)
      continue;
    const EchSpans *sites = &self->from->sites_of[service];
    const guint *ranks = self->site_ranks;
    const EchSpan *other = sites->spans + sites->starts[b];
    const EchSpan *last = sites->spans + sites->starts[b + 1];
    ECH_FOR_SPANS (span, sites, a) {
      for (guint rank = ranks[span->begin]; rank < ranks[span->end]; rank = ranks[other->end]) {
        while (other < last && ranks[other->end] <= rank)
          other++;
        if (other == last || ranks[other->begin] > rank)
          return FALSE;
      }
    }
    if (self->offers[service][a].n_free != self->offers[service][b].n_free)
      return FALSE;
  }
  return TRUE;
}

static void rank_points(Restriction *self) {
  guint n_points = self->from->n_points;
  gsize mask = ((gsize)2 << g_bit_storage(n_points)) - 1;
  g_autofree guint *table = g_new0(guint, mask + 1); /* a point + 1 */
  g_autofree guint64 *hashes = g_new0(guint64, n_points + 1);
  for (guint point = 0; point < n_points; point++) {
    self->point_ranks[point + 1] = self->point_ranks[point];
    self->point_map[point] = ECH_COVER_NONE;
    if (!weigh_point(self, point, &hashes[point]))
      continue;
    gsize slot = hashes[point] & mask;
    while (table[slot] &&
           !(hashes[table[slot] - 1] == hashes[point] && are_twins(self, table[slot] - 1, point)))
      slot = (slot + 1) & mask;
    if (!table[slot]) {
      table[slot] = point + 1;
      self->point_ranks[point + 1]++;
    }
    self->point_map[point] = self->point_ranks[table[slot] - 1];
  }
}

static gboolean reaches_a_point(const Restriction *self, guint site) {
  for (guint service = 0; service < ECH_N_SERVICES; service++)
    ECH_FOR_SPANS (span, &self->from->points_of[service], site)
      if (self->point_ranks[span->end] > self->point_ranks[span->begin])
        return TRUE;
  return FALSE;
}

/* Sites that reach no point are dropped only now, so the ranks are counted again. */
static void copy_sites(const Restriction *self, EchCoverModel *model, guint *ranks) {
  const EchCoverModel *from = self->from;
  memcpy(model->opened, from->opened, ech_genome_words(from->n_genes) * sizeof(guint64));
  for (guint level = 0; level < ECH_COVER_LEVELS; level++) {
    for (guint site = from->first[level]; site < from->first[level + 1]; site++) {
      ranks[site] = model->n_sites;
      if (self->choices[site] == ECH_CHOICE_OPEN)
        ech_genome_flip(model->opened, from->genes[site]);
      if (!is_kept(self->site_ranks, site) || !reaches_a_point(self, site))
        continue;
      model->genes[model->n_sites++] = from->genes[site];
      for (guint service = 0; service < ECH_N_SERVICES; service++)
        ech_spans_add_row(&model->points_of[service], &from->points_of[service], site,
                          self->point_ranks);
    }
    model->first[level + 1] = model->n_sites;
    model->budget[level] = MIN(self->budget[level], model->n_sites - model->first[level]);
  }
  ranks[from->n_sites] = model->n_sites;
}

static void copy_points(const Restriction *self, EchCoverModel *model, const guint *site_ranks) {
  for (guint service = 0; service < ECH_N_SERVICES; service++)
    ech_spans_init(&model->sites_of[service], model->n_points);
  for (guint point = 0; point < self->from->n_points; point++) {
    guint index = self->point_map[point];
    if (index == ECH_COVER_NONE)
      continue;
    model->weights[index] += self->from->weights[point];
    if (!is_kept(self->point_ranks, point))
      continue;
    for (guint service = 0; service < ECH_N_SERVICES; service++) {
      model->needs[service][index] = need_after(self, service, point);
      ech_spans_add_row(&model->sites_of[service], &self->from->sites_of[service], point,
                        site_ranks);
    }
  }
}

EchCoverModel *ech_cover_model_restrict(const EchCoverModel *model, const guint8 *choices,
                                        guint *point_map) {
  g_autofree guint *site_ranks = g_new0(guint, model->n_sites + 1);
  g_autofree guint *point_ranks = g_new0(guint, model->n_points + 1);
  g_autofree guint *own_map = point_map ? NULL : g_new(guint, model->n_points + 1);
  Restriction self = {.from = model,
                      .choices = choices,
                      .infeasible = model->infeasible,
                      .secured = model->secured,
                      .site_ranks = site_ranks,
                      .point_ranks = point_ranks,
                      .point_map = point_map ? point_map : own_map};
  rank_sites(&self);
  for (guint service = 0; service < ECH_N_SERVICES; service++)
    self.offers[service] = gather_offers(&self, service);
  rank_points(&self);

  EchCoverModel *rest =
      ech_cover_model_new(point_ranks[model->n_points], site_ranks[model->n_sites], model->n_genes);
  rest->infeasible = self.infeasible;
  rest->secured = self.secured;
  g_autofree guint *final_ranks = g_new(guint, model->n_sites + 1);
  copy_sites(&self, rest, final_ranks);
  copy_points(&self, rest, final_ranks);
  for (guint service = 0; service < ECH_N_SERVICES; service++)
    g_free(self.offers[service]);
  return rest;
}
