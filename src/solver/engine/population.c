/* Fitness adds a member's rank by cost to its rank by distance, after Vidal's hybrid genetic
 * search; lower is fitter. */
#include "solver/engine/population.h"

#include <string.h>

/* The distance rank weighs so little that about this many of the cheapest are safe. */
#define N_ELITE 4
#define N_NEIGHBOURS 3

typedef struct {
  double cost, fitness;
  guint64 isolation;
  GArray *distances; /* guint, to each member in order */
  guint64 genome[];
} Member;

struct EchPopulation {
  gsize n_words;
  GPtrArray *members; /* cheapest first */
};

static void member_free(gpointer data) {
  Member *member = data;
  g_array_unref(member->distances);
  g_free(member);
}

static Member *member_at(const EchPopulation *population, guint index) {
  return population->members->pdata[index];
}

EchPopulation *ech_population_new(gsize n_words) {
  EchPopulation *population = g_new(EchPopulation, 1);
  *population = (EchPopulation){n_words, g_ptr_array_new_with_free_func(member_free)};
  return population;
}

void ech_population_free(EchPopulation *population) {
  g_ptr_array_unref(population->members);
  g_free(population);
}

void ech_population_clear(EchPopulation *population) {
  g_ptr_array_set_size(population->members, 0);
}

guint ech_population_get_size(const EchPopulation *population) { return population->members->len; }

static guint distance_between(const guint64 *a, const guint64 *b, gsize n_words) {
  guint distance = 0;
  for (gsize i = 0; i < n_words; i++)
    if (a[i] != b[i])
      distance += __builtin_popcountll(a[i] ^ b[i]);
  return distance;
}

void ech_population_add(EchPopulation *population, const guint64 *genome, double cost) {
  guint size = population->members->len, place = 0;
  gsize n_bytes = population->n_words * sizeof *genome;
  for (guint i = 0; i < size; i++) {
    if (memcmp(genome, member_at(population, i)->genome, n_bytes) == 0)
      return;
    place += member_at(population, i)->cost <= cost;
  }

  Member *member = g_malloc0(sizeof *member + n_bytes);
  member->cost = cost;
  member->distances = g_array_sized_new(FALSE, FALSE, sizeof(guint), size + 1);
  memcpy(member->genome, genome, n_bytes);
  for (guint i = 0; i < size; i++) {
    Member *other = member_at(population, i);
    guint distance = distance_between(genome, other->genome, population->n_words);
    g_array_append_val(member->distances, distance);
    g_array_insert_val(other->distances, place, distance);
  }
  g_array_insert_vals(member->distances, place, &(guint){G_MAXUINT}, 1);
  g_ptr_array_insert(population->members, (int)place, member);
}

/* The summed distance to the nearest few. */
static guint64 isolation_of(const Member *member) {
  guint nearest[N_NEIGHBOURS];
  memset(nearest, 0xff, sizeof nearest);
  for (guint i = 0; i < member->distances->len; i++) {
    guint distance = g_array_index(member->distances, guint, i);
    for (guint k = 0; k < N_NEIGHBOURS; k++) {
      guint larger = MAX(nearest[k], distance);
      nearest[k] = MIN(nearest[k], distance);
      distance = larger;
    }
  }
  guint64 sum = 0;
  for (guint k = 0; k < N_NEIGHBOURS; k++)
    sum += nearest[k];
  return sum;
}

static void rate_members(EchPopulation *population) {
  guint size = population->members->len;
  double weight = size > N_ELITE ? 1 - (double)N_ELITE / size : 0;
  for (guint i = 0; i < size; i++)
    member_at(population, i)->isolation = isolation_of(member_at(population, i));
  for (guint i = 0; i < size; i++) {
    Member *member = member_at(population, i);
    guint lonelier = 0;
    for (guint j = 0; j < size; j++)
      lonelier += member_at(population, j)->isolation > member->isolation;
    member->fitness = i + weight * lonelier;
  }
}

void ech_population_cull(EchPopulation *population, guint size) {
  rate_members(population);
  while (population->members->len > MAX(size, 1)) {
    guint worst = 1;
    for (guint i = 2; i < population->members->len; i++)
      if (member_at(population, i)->fitness >= member_at(population, worst)->fitness)
        worst = i;
    g_ptr_array_remove_index(population->members, worst);
    for (guint i = 0; i < population->members->len; i++)
      g_array_remove_index(member_at(population, i)->distances, worst);
    rate_members(population);
  }
}

/* Any member but `barred`, which may lie past the end. */
static guint draw(const EchPopulation *population, EchRandom *random, guint barred) {
  guint size = population->members->len;
  guint index = ech_random_below(random, size - (barred < size));
  return index + (index >= barred);
}

static guint tournament(const EchPopulation *population, EchRandom *random, guint barred) {
  guint a = draw(population, random, barred);
  guint b = draw(population, random, barred);
  return member_at(population, a)->fitness <= member_at(population, b)->fitness ? a : b;
}

void ech_population_choose(const EchPopulation *population, EchRandom *random,
                           const guint64 *parents[2]) {
  guint first = tournament(population, random, G_MAXUINT);
  guint second = population->members->len > 1 ? tournament(population, random, first) : first;
  parents[0] = member_at(population, first)->genome;
  parents[1] = member_at(population, second)->genome;
}

void ech_population_rescore(EchPopulation *population,
                            double (*cost)(gpointer data, const guint64 *genome), gpointer data) {
  g_autoptr(GPtrArray) members = population->members;
  population->members = g_ptr_array_new_with_free_func(member_free);
  for (guint i = 0; i < members->len; i++) {
    const Member *member = members->pdata[i];
    ech_population_add(population, member->genome, cost(data, member->genome));
  }
}
