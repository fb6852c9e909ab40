/* The hybrid's population: no genome twice, and survival by cost and by distance from the rest. */
#pragma once

#include "solver/engine/random.h"

typedef struct EchPopulation EchPopulation;

EchPopulation *ech_population_new(gsize n_words);
void ech_population_free(EchPopulation *population);
void ech_population_clear(EchPopulation *population);
guint ech_population_get_size(const EchPopulation *population);

/* Copies the genome, unless it is there already. */
void ech_population_add(EchPopulation *population, const guint64 *genome, double cost);
/* Gives every member its cost anew. */
void ech_population_rescore(EchPopulation *population,
                            double (*cost)(gpointer data, const guint64 *genome), gpointer data);
/* Drops the least fit until `size` are left. The cheapest always stays. */
void ech_population_cull(EchPopulation *population, guint size);
/* Two winners of tournaments of two, different where they can be. Follows a cull, and lends the
 * genomes until the next. */
void ech_population_choose(const EchPopulation *population, EchRandom *random,
                           const guint64 *parents[2]);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchPopulation, ech_population_free)
