/* A benchmark as its files hold it: levels of sites, and a full cost matrix below each. */
#pragma once

#include <echelon/benchmark.h>

#define ECH_BENCHMARK_MAX_COSTS 50000000

typedef struct {
  guint n_levels;
  guint sizes[ECH_MAX_LEVELS + 1]; /* the clients come after the last level */
  double *fixed[ECH_MAX_LEVELS];
  double *costs[ECH_MAX_LEVELS]; /* a row for each place below the level, a column for each site */
  gboolean wants_demands;
  double *demands, *capacities; /* of one level, where wanted and given; a capacity may be NAN */
} EchBenchmarkLayers;

/* The number of costs that the sizes call for. */
double ech_layers_count_costs(const EchBenchmarkLayers *layers);
/* Makes room for the sizes. */
gboolean ech_layers_allocate(EchBenchmarkLayers *layers, GError **error);
void ech_layers_clear(EchBenchmarkLayers *layers);

EchProblem *ech_layers_to_problem(const EchBenchmarkLayers *layers, const char *path);
gboolean ech_layers_from_problem(EchBenchmarkLayers *layers, const EchProblem *problem,
                                 GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(EchBenchmarkLayers, ech_layers_clear)
