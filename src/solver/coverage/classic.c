/* The thesis's genetic algorithm: a bit for each level of each site, and operators that keep the
 * number of facilities. The bits of existing and barred slots stay zero. */
#include "solver/coverage/algorithms.h"
#include "solver/coverage/model/tally.h"

struct EchCoverClassic {
  const EchCoverInstance *instance;
  guint n_levels, n_bits;
  guint wanted[ECH_COVER_LEVELS];
  GArray *free_bits[ECH_COVER_LEVELS]; /* rising */
  guint64 *allowed;
  guint *sites; /* by bit: the model's site, or none for a slot that can cover nobody new */
};

typedef struct {
  const EchCoverClassic *classic;
  EchCoverTally *tally;
  guint64 *counted; /* the genome that the tally holds */
} Worker;

static gpointer worker_new(gpointer data) {
  const EchCoverClassic *self = data;
  Worker *worker = g_new(Worker, 1);
  *worker = (Worker){self, ech_cover_tally_new(self->instance->model),
                     g_new0(guint64, ech_genome_words(self->n_bits))};
  return worker;
}

static void worker_free(gpointer data) {
  Worker *worker = data;
  ech_cover_tally_free(worker->tally);
  g_free(worker->counted);
  g_free(worker);
}

/* Whole-number sums are exact, so counting only the change gives the same value on any thread. */
static double cost(gpointer data, const guint64 *genome) {
  Worker *worker = data;
  const EchCoverClassic *self = worker->classic;
  for (gsize word = 0; word < ech_genome_words(self->n_bits); word++) {
    for (guint64 changed = genome[word] ^ worker->counted[word]; changed; changed &= changed - 1) {
      gsize bit = word * 64 + __builtin_ctzll(changed);
      if (self->sites[bit] != ECH_COVER_NONE)
        ech_cover_tally_step(worker->tally, self->sites[bit], ech_genome_get(genome, bit) ? 1 : -1);
    }
    worker->counted[word] = genome[word];
  }
  return -ech_cover_instance_people(self->instance, worker->tally->value);
}

static EchPlan *decode(gpointer data, const guint64 *genome) {
  const EchCoverClassic *self = data;
  EchPlan *plan = ech_plan_new();
  ech_plan_open_existing(plan, self->instance->problem);
  for (guint bit = 0; bit < self->n_bits; bit++)
    if (ech_genome_get(genome, bit))
      ech_plan_open(plan, bit / self->n_levels, bit % self->n_levels + 1);
  return plan;
}

static guint count_open(const GArray *bits, const guint64 *genome) {
  guint count = 0;
  for (guint i = 0; i < bits->len; i++)
    count += ech_genome_get(genome, g_array_index(bits, guint, i));
  return count;
}

/* Flips the bit if that brings the count nearer to what is wanted; returns the new count. */
static guint flip_towards(guint64 *genome, guint bit, guint count, guint wanted) {
  if (ech_genome_get(genome, bit) != (count > wanted))
    return count;
  ech_genome_flip(genome, bit);
  return count > wanted ? count - 1 : count + 1;
}

static void randomise(gpointer data, EchRandom *random, guint64 *genome) {
  const EchCoverClassic *self = data;
  for (guint level = 0; level < self->n_levels; level++) {
    const GArray *bits = self->free_bits[level];
    for (guint i = 0; i < bits->len; i++)
      if (ech_random_below(random, bits->len) < self->wanted[level])
        ech_genome_flip(genome, g_array_index(bits, guint, i));
    guint count = count_open(bits, genome);
    for (guint i = bits->len; count != self->wanted[level]; i--)
      count = flip_towards(genome, g_array_index(bits, guint, i - 1), count, self->wanted[level]);
  }
}

static gboolean only_in_first(const guint64 *first, const guint64 *second, guint bit) {
  return ech_genome_get(first, bit) && !ech_genome_get(second, bit);
}

static void cross(gpointer data, EchRandom *random, guint64 *a, guint64 *b) {
  const EchCoverClassic *self = data;
  for (guint level = 0; level < self->n_levels; level++) {
    const guint *bits = (const guint *)self->free_bits[level]->data;
    for (guint left = 0, right = self->free_bits[level]->len; left + 1 < right;) {
      if (!only_in_first(a, b, bits[right - 1])) {
        right--;
      } else if (!only_in_first(b, a, bits[left])) {
        left++;
      } else {
        guint exchanged[] = {bits[left++], bits[--right]};
        for (gsize i = 0; i < G_N_ELEMENTS(exchanged); i++) {
          ech_genome_flip(a, exchanged[i]);
          ech_genome_flip(b, exchanged[i]);
        }
      }
    }
  }
}

static void repair(gpointer data, EchRandom *random, guint64 *genome) {
  const EchCoverClassic *self = data;
  for (gsize word = 0; word < ech_genome_words(self->n_bits); word++)
    genome[word] &= self->allowed[word];
  for (guint level = 0; level < self->n_levels; level++) {
    const GArray *bits = self->free_bits[level];
    for (guint count = count_open(bits, genome); count != self->wanted[level];) {
      guint bit = g_array_index(bits, guint, ech_random_below(random, bits->len));
      count = flip_towards(genome, bit, count, self->wanted[level]);
    }
  }
}

const EchClassicOps *ech_cover_classic_ops(void) {
  static const EchClassicOps ops = {cost, randomise, cross, repair};
  return &ops;
}

EchCoverClassic *ech_cover_classic_new(const EchCoverInstance *instance, EchEncoding *encoding) {
  const EchProblem *problem = instance->problem;
  const EchCoverageRules *rules = ech_problem_get_coverage(problem);
  guint n_levels = rules->n_levels;
  guint n_bits = n_levels * ech_places_get_count(ech_problem_get_places(problem, ECH_ROLE_SITES));
  EchCoverClassic *self = g_new(EchCoverClassic, 1);
  *self = (EchCoverClassic){instance, n_levels, n_bits, {rules->p, rules->q}};
  self->allowed = g_new0(guint64, ech_genome_words(n_bits));
  self->sites = g_new(guint, n_bits);
  for (guint level = 0; level < ECH_COVER_LEVELS; level++)
    self->free_bits[level] = g_array_new(FALSE, FALSE, sizeof(guint));
  for (guint bit = 0; bit < n_bits; bit++) {
    self->sites[bit] = ECH_COVER_NONE;
    if (ech_problem_get_slot(problem, bit / n_levels, bit % n_levels + 1) == ECH_SLOT_FREE) {
      g_array_append_val(self->free_bits[bit % n_levels], bit);
      ech_genome_flip(self->allowed, bit);
    }
  }
  for (guint site = 0; site < instance->model->n_sites; site++) {
    EchFacility facility = instance->facilities[site];
    self->sites[facility.site * n_levels + facility.level - 1] = site;
  }
  *encoding = (EchEncoding){self, n_bits, worker_new, worker_free, decode};
  return self;
}

void ech_cover_classic_free(EchCoverClassic *classic) {
  for (guint level = 0; level < ECH_COVER_LEVELS; level++)
    g_array_unref(classic->free_bits[level]);
  g_free(classic->allowed);
  g_free(classic->sites);
  g_free(classic);
}

gboolean ech_cover_solve_classic(EchRun *run, GError **error) {
  g_autoptr(EchCoverInstance) instance = NULL;
  if (!ech_cover_prepare(run, &instance, error))
    return FALSE;
  if (instance) {
    EchEncoding encoding;
    EchCoverClassic *classic = ech_cover_classic_new(instance, &encoding);
    ech_classic_run(run, &encoding, ech_cover_classic_ops());
    ech_cover_classic_free(classic);
  }
  return TRUE;
}
