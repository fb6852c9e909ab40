/* The thesis's encoding: a 16-bit gene for each job grade, day and contract that can do the job. */
#include "solver/engine/ga.h"
#include "solver/workforce/workforce.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define GENE_BITS 16
#define GENES_PER_WORD (64 / GENE_BITS)
#define MAX_GENES 500000

typedef struct {
  const EchHiring *hiring;
  guint *votes, *seats;
  EchDayCounts *shifts;
  double *heads;
} Decoder;

/* The rule never gives a party less than its quota rounded down, so only the few seats left after
 * those are shared one at a time. */
void ech_dhondt(const guint *votes, guint n_parties, guint n_seats, guint *seats) {
  guint64 all_votes = 0;
  for (guint i = 0; i < n_parties; i++)
    all_votes += votes[i];
  guint left = n_seats;
  for (guint i = 0; i < n_parties; i++) {
    seats[i] = (guint64)n_seats * votes[i] / all_votes;
    left -= seats[i];
  }
  for (; left > 0; left--) {
    guint winner = 0;
    for (guint i = 1; i < n_parties; i++)
      if ((guint64)votes[i] * (seats[winner] + 1) > (guint64)votes[winner] * (seats[i] + 1))
        winner = i;
    seats[winner]++;
  }
}

static gpointer decoder_new(gpointer instance) {
  const EchHiring *hiring = instance;
  guint n = hiring->n_posts + 1;
  Decoder *decoder = g_new(Decoder, 1);
  *decoder =
      (Decoder){hiring, g_new(guint, n), g_new(guint, n), g_new(EchDayCounts, n), g_new(double, n)};
  return decoder;
}

static void decoder_free(gpointer data) {
  Decoder *decoder = data;
  g_free(decoder->votes);
  g_free(decoder->seats);
  g_free(decoder->shifts);
  g_free(decoder->heads);
  g_free(decoder);
}

static void share_jobs(Decoder *decoder, const guint64 *genome) {
  const EchHiring *hiring = decoder->hiring;
  memset(decoder->shifts, 0, hiring->n_posts * sizeof(EchDayCounts));
  gsize gene = 0;
  for (guint grade = 0; grade < hiring->n_grades; grade++) {
    guint n_able = hiring->first_post[grade + 1];
    for (guint day = 0; day < ECH_DAYS; day++) {
      /* One is added, so that genes which are all zero still share the jobs. */
      for (guint post = 0; post < n_able; post++, gene++)
        decoder->votes[post] =
            1 + (guint16)(genome[gene / GENES_PER_WORD] >> (gene % GENES_PER_WORD * GENE_BITS));
      ech_dhondt(decoder->votes, n_able, ech_hiring_jobs(hiring, grade, day), decoder->seats);
      for (guint post = 0; post < n_able; post++)
        decoder->shifts[post][day] += decoder->seats[post];
    }
  }
}

static double cost(gpointer data, const guint64 *genome) {
  Decoder *decoder = data;
  share_jobs(decoder, genome);
  for (guint post = 0; post < decoder->hiring->n_posts; post++) {
    guint busiest = 0, week = 0, days = decoder->hiring->posts[post].days;
    for (guint day = 0; day < ECH_DAYS; day++) {
      busiest = MAX(busiest, decoder->shifts[post][day]);
      week += decoder->shifts[post][day];
    }
    guint heads = MAX(busiest, (week + days - 1) / days);
    decoder->heads[post] = heads;
  }
  return ech_hiring_cost(decoder->hiring, decoder->heads);
}

static EchPlan *decode(gpointer instance, const guint64 *genome) {
  Decoder *decoder = decoder_new(instance);
  cost(decoder, genome);
  EchPlan *plan = ech_roster_build(decoder->hiring, decoder->heads);
  decoder_free(decoder);
  return plan;
}

gboolean ech_workforce_classic(EchRun *run, GError **error) {
  g_autoptr(EchHiring) hiring =
      ech_hiring_new(ech_problem_get_workforce(ech_run_get_problem(run)), ECH_HIRE_ANY);
  gsize n_genes = 0;
  for (guint grade = 0; grade < hiring->n_grades; grade++)
    n_genes += (gsize)ECH_DAYS * hiring->first_post[grade + 1];
  if (n_genes > MAX_GENES) {
    g_set_error_literal(error, ECH_ERROR, ECH_ERROR_TOO_LARGE,
                        _("There are too many grades and contracts for the classic algorithm. Use "
                          "the hybrid."));
    return FALSE;
  }
  EchEncoding encoding = {hiring, GENE_BITS * n_genes, decoder_new, decoder_free, decode};
  ech_classic_run(run, &encoding, &(EchClassicOps){cost});
  return TRUE;
}
