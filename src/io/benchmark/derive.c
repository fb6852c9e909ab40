#include "io/benchmark/layers.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* The triangle inequality puts the cost between the two extremes; the thesis takes the middle. */
static double cost_between(const EchBenchmarkLayers *flat, guint a, guint b) {
  double least_sum = INFINITY, greatest_difference = 0;
  for (guint client = 0; client < flat->sizes[1]; client++) {
    const double *costs = flat->costs[0] + (gsize)client * flat->sizes[0];
    least_sum = MIN(least_sum, costs[a] + costs[b]);
    greatest_difference = MAX(greatest_difference, fabs(costs[a] - costs[b]));
  }
  return (least_sum + greatest_difference) / 2;
}

static void split(const EchBenchmarkLayers *flat, EchBenchmarkLayers *layers) {
  guint first = 0;
  for (guint level = 0; level < layers->n_levels; level++) {
    guint n_sites = layers->sizes[level];
    memcpy(layers->fixed[level], flat->fixed[0] + first, n_sites * sizeof(double));
    double *cost = layers->costs[level];
    for (guint to = 0; to < layers->sizes[level + 1]; to++)
      for (guint site = first; site < first + n_sites; site++)
        *cost++ = level + 1 < layers->n_levels ? cost_between(flat, site, first + n_sites + to)
                                               : flat->costs[0][(gsize)to * flat->sizes[0] + site];
    first += n_sites;
  }
}

static gboolean check_sizes(const EchBenchmarkLayers *flat, const guint *sizes, guint n_levels,
                            GError **error) {
  if (flat->n_levels != 1) {
    g_set_error_literal(error, ECH_ERROR, ECH_ERROR_INPUT,
                        _("Levels can be derived only from a problem with one level."));
    return FALSE;
  }
  gboolean valid = n_levels <= ECH_MAX_LEVELS;
  guint64 total = 0;
  for (guint level = 0; valid && level < n_levels; level++) {
    valid = sizes[level] > 0;
    total += sizes[level];
  }
  if (valid && total == flat->sizes[0])
    return TRUE;
  g_set_error(error, ECH_ERROR, ECH_ERROR_INPUT,
              _("Give 1 to %d level sizes, each at least 1, that add up to the number of sites, "
                "which is %u."),
              ECH_MAX_LEVELS, flat->sizes[0]);
  return FALSE;
}

EchProblem *ech_benchmark_derive(const EchProblem *problem, const guint *level_sizes,
                                 guint n_levels, GError **error) {
  g_auto(EchBenchmarkLayers) flat = {0};
  if (!ech_layers_from_problem(&flat, problem, error) ||
      !check_sizes(&flat, level_sizes, n_levels, error))
    return NULL;
  g_auto(EchBenchmarkLayers) layers = {.n_levels = n_levels};
  memcpy(layers.sizes, level_sizes, n_levels * sizeof(guint));
  layers.sizes[n_levels] = flat.sizes[1];
  if (!ech_layers_allocate(&layers, error))
    return NULL;
  split(&flat, &layers);
  return ech_layers_to_problem(&layers, NULL);
}
