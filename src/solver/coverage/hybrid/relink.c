#include "solver/coverage/hybrid/relink.h"

#include "solver/coverage/model/tally.h"

#include <stdlib.h>
#include <string.h>

/* This share of a walk, or these steps if fewer, at either end are too like a parent. */
#define END_SHARE 0.2
enum { MAX_END_STEPS = 24, N_WALKS = 16 };

typedef struct {
  guint site;
  int step; /* 1 when only the other plan opens it, else -1 */
  double remoteness;
} Difference;

static int compare_differences(const void *left, const void *right) {
  const Difference *a = left, *b = right;
  if (a->remoteness != b->remoteness)
    return a->remoteness < b->remoteness ? -1 : 1;
  return (a->site > b->site) - (a->site < b->site);
}

static void sort_from_random_centre(const EchCoverGuide *guide, const EchCoverModel *model,
                                    GArray *list, EchRandom *random) {
  Difference *differences = (Difference *)list->data;
  guint centre = model->genes[differences[ech_random_below(random, list->len)].site];
  for (guint i = 0; i < list->len; i++)
    differences[i].remoteness =
        ech_cover_guide_remoteness(guide, centre, model->genes[differences[i].site]);
  qsort(differences, list->len, sizeof *differences, compare_differences);
}

/* Walks the whole way, in either direction. Returns the steps to the best stop that beats
 * `best`, or 0. */
static guint walk(EchCoverTally *tally, const GArray *list, int direction, gint64 *best) {
  int surplus[ECH_COVER_LEVELS] = {0};
  guint best_stop = 0, margin = CLAMP((guint)(END_SHARE * list->len), 1, MAX_END_STEPS);
  for (guint stop = 1; stop <= list->len; stop++) {
    const Difference *difference = &g_array_index(list, Difference, stop - 1);
    ech_cover_tally_step(tally, difference->site, direction * difference->step);
    surplus[ech_cover_model_level(tally->model, difference->site)] += difference->step;
    if (surplus[0] == 0 && surplus[1] == 0 && stop >= margin && stop + margin <= list->len &&
        tally->value > *best) {
      *best = tally->value;
      best_stop = stop;
    }
  }
  return best_stop;
}

gboolean ech_cover_relink(const EchCoverGuide *guide, const EchCoverModel *model, guint64 *child,
                          const guint64 *other, EchRandom *random) {
  g_autoptr(GArray) list = g_array_new(FALSE, FALSE, sizeof(Difference));
  for (guint site = 0; site < model->n_sites; site++) {
    guint gene = model->genes[site];
    Difference difference = {site, ech_genome_get(other, gene) - ech_genome_get(child, gene), 0};
    if (difference.step != 0)
      g_array_append_val(list, difference);
  }
  gsize genome_size = ech_genome_words(model->n_genes) * sizeof(guint64);
  g_autofree guint64 *first = g_memdup2(child, genome_size);
  g_autoptr(EchCoverTally) tally = ech_cover_tally_new(model);
  ech_cover_tally_open(tally, child);
  gint64 best = -1;
  for (guint i = 0; i < N_WALKS && list->len > 0; i++) {
    gboolean outward = i % 2 == 0;
    sort_from_random_centre(guide, model, list, random);
    guint stop = walk(tally, list, outward ? 1 : -1, &best);
    if (stop > 0)
      memcpy(child, outward ? first : other, genome_size);
    while (stop-- > 0)
      ech_genome_flip(child, model->genes[g_array_index(list, Difference, stop).site]);
  }
  return best >= 0;
}
