/* Supply benchmarks: OR-Library, UflLib simple and multi-level files.
 *
 * A benchmark is a supply problem without positions, with weights and rates of 1, ids from 1 in
 * file order and an ECH_COSTS_BENCHMARK cost table. */
#pragma once

#include <echelon/problem.h>

G_BEGIN_DECLS

EchProblem *ech_benchmark_read(const char *path, GError **error);
/* The same with an OR-Library file's demands as weights, its costs divided by them and its sites'
 * capacities, which count once ECH_RULE_THROUGHPUT is set. */
EchProblem *ech_benchmark_read_with_demands(const char *path, GError **error);
/* `name` stands for the file in errors. */
EchProblem *ech_benchmark_parse(const char *name, GBytes *bytes, GError **error);

/* Whether the file starts like a benchmark. */
gboolean ech_benchmark_sniff(const char *path);

/* Splits the sites of a one-level problem into levels, in order and top first. The cost between
 * two sites is the mean of the least sum and the greatest difference of their costs to a client. */
EchProblem *ech_benchmark_derive(const EchProblem *problem, const guint *level_sizes,
                                 guint n_levels, GError **error);

/* Writes the multi-level format, and refuses a problem that it cannot hold. */
gboolean ech_benchmark_write(const EchProblem *problem, GOutputStream *stream, GError **error);

G_END_DECLS
