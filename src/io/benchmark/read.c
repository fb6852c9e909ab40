#include "base/files.h"
#include "io/benchmark/layers.h"
#include "io/benchmark/scanner.h"
#include "model/place-fields.h"

#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <math.h>

#define MAX_BYTES ((gsize)1 << 30)
#define MAX_PLACES 1000000
#define SNIFF_BYTES 262144

static gboolean read_size(EchScanner *scanner, guint *size, GError **error) {
  return ech_scanner_read_whole(scanner, 1, MAX_PLACES, size, error);
}

/* Every cost takes two bytes, so a header cannot claim much more memory than its file has. */
static gboolean allocate(EchScanner *scanner, EchBenchmarkLayers *layers, GError **error) {
  double n_costs = ech_layers_count_costs(layers);
  if (2 * n_costs > (double)(scanner->end - scanner->at))
    return ech_scanner_fail(scanner, error,
                            _("The file is too short for the %.0f costs that these sizes call "
                              "for; it may have been cut."),
                            n_costs);
  if (ech_layers_allocate(layers, error))
    return TRUE;
  g_autofree char *name = g_filename_display_name(scanner->name);
  g_prefix_error(error, "%s: ", name);
  return FALSE;
}

static gboolean read_flat_sizes(EchScanner *scanner, EchBenchmarkLayers *layers, GError **error) {
  layers->n_levels = 1;
  return read_size(scanner, &layers->sizes[0], error) &&
         read_size(scanner, &layers->sizes[1], error);
}

/* Some files have the word in place of a figure. */
static gboolean read_capacity(EchScanner *scanner, double *capacity, GError **error) {
  *capacity = NAN;
  return ech_scanner_accept(scanner, "capacity") ||
         ech_scanner_read(scanner, capacity, 1, 1, error);
}

/* The file's costs are for the client's whole demand, and a problem's are for one unit. */
static gboolean divide_costs(EchScanner *scanner, double *costs, gsize count, double demand,
                             GError **error) {
  for (gsize i = 0; i < count; i++) {
    costs[i] = costs[i] > 0 ? costs[i] / demand : 0;
    if (!isfinite(costs[i]) || demand > ECH_MAX_AMOUNT)
      return ech_scanner_fail(scanner, error,
                              _("With capacities, a client that has costs needs a demand above "
                                "zero and of a usual size."));
  }
  return TRUE;
}

static gboolean read_or_library(EchScanner *scanner, EchBenchmarkLayers *layers, GError **error) {
  if (!read_flat_sizes(scanner, layers, error) || !allocate(scanner, layers, error))
    return FALSE;
  gsize n_sites = layers->sizes[0];
  g_autofree double *capacities = g_new(double, n_sites),
                    *demands = g_new(double, layers->sizes[1]);
  for (gsize site = 0; site < n_sites; site++) {
    if (!read_capacity(scanner, &capacities[site], error) ||
        !ech_scanner_read(scanner, &layers->fixed[0][site], 1, 1, error))
      return FALSE;
    capacities[site] = capacities[site] > ECH_MAX_AMOUNT ? ECH_MAX_AMOUNT : capacities[site];
  }
  for (gsize client = 0; client < layers->sizes[1]; client++) {
    double *costs = layers->costs[0] + client * n_sites;
    if (!ech_scanner_read(scanner, &demands[client], 1, 1, error) ||
        !ech_scanner_read(scanner, costs, n_sites, 1, error) ||
        (layers->wants_demands && !divide_costs(scanner, costs, n_sites, demands[client], error)))
      return FALSE;
  }
  if (layers->wants_demands) {
    layers->capacities = g_steal_pointer(&capacities);
    layers->demands = g_steal_pointer(&demands);
  }
  return TRUE;
}

/* The sites' own numbers, from 0 or 1, show where a row has too few or too many costs. */
static gboolean read_simple(EchScanner *scanner, EchBenchmarkLayers *layers, GError **error) {
  guint zero, index = 0;
  ech_scanner_skip_line(scanner);
  if (!read_flat_sizes(scanner, layers, error) ||
      !ech_scanner_read_whole(scanner, 0, 0, &zero, error) || !allocate(scanner, layers, error))
    return FALSE;
  guint n_sites = layers->sizes[0];
  for (guint site = 0; site < n_sites; site++)
    if (!ech_scanner_read_whole(scanner, site ? index + 1 : 0, site ? index + 1 : 1, &index,
                                error) ||
        !ech_scanner_read(scanner, &layers->fixed[0][site], 1, 1, error) ||
        !ech_scanner_read(scanner, layers->costs[0] + site, layers->sizes[1], n_sites, error))
      return FALSE;
  return TRUE;
}

static gboolean read_multi_level(EchScanner *scanner, EchBenchmarkLayers *layers, GError **error) {
  if (!ech_scanner_read_whole(scanner, 1, ECH_MAX_LEVELS, &layers->n_levels, error) ||
      !read_size(scanner, &layers->sizes[layers->n_levels], error))
    return FALSE;
  for (guint level = 0; level < layers->n_levels; level++)
    if (!read_size(scanner, &layers->sizes[level], error))
      return FALSE;
  if (!allocate(scanner, layers, error))
    return FALSE;
  for (guint level = 0; level < layers->n_levels; level++)
    if (!ech_scanner_read(scanner, layers->fixed[level], layers->sizes[level], 1, error))
      return FALSE;
  for (guint level = 0; level < layers->n_levels; level++)
    if (!ech_scanner_read(scanner, layers->costs[level],
                          (gsize)layers->sizes[level] * layers->sizes[level + 1], 1, error))
      return FALSE;
  return TRUE;
}

static gboolean read_layers(EchScanner *scanner, EchBenchmarkLayers *layers, GError **error) {
  if (ech_scanner_at_end(scanner))
    return ech_scanner_fail(scanner, error, _("The file is empty."));
  if (ech_scanner_accept(scanner, "FILE:"))
    return read_simple(scanner, layers, error);
  if (ech_scanner_accept(scanner, "MLUFLP"))
    return read_multi_level(scanner, layers, error);
  if (g_ascii_isdigit(*scanner->at))
    return read_or_library(scanner, layers, error);
  return ech_scanner_fail(scanner, error,
                          _("This is not a benchmark file, which starts with the number of sites, "
                            "with “FILE:” or with “MLUFLP”."));
}

/* Windows PowerShell saves redirected output as UTF-16, with a byte-order mark. */
static GBytes *decode(GBytes *bytes) {
  gsize size;
  const char *text = g_bytes_get_data(bytes, &size);
  if (size < 2 || (memcmp(text, "\xff\xfe", 2) != 0 && memcmp(text, "\xfe\xff", 2) != 0))
    return g_bytes_ref(bytes);
  char *decoded = g_convert(text, (gssize)size, "UTF-8", "UTF-16", NULL, &size, NULL);
  return decoded ? g_bytes_new_take(decoded, size) : g_bytes_ref(bytes);
}

static EchProblem *parse(const char *name, GBytes *bytes, gboolean wants_demands, GError **error) {
  g_autoptr(GBytes) text = decode(bytes);
  EchScanner scanner;
  ech_scanner_init(&scanner, name, text);
  g_auto(EchBenchmarkLayers) layers = {.wants_demands = wants_demands};
  if (!read_layers(&scanner, &layers, error))
    return NULL;
  if (!ech_scanner_at_end(&scanner)) {
    ech_scanner_fail(&scanner, error, _("The file holds more than its sizes call for."));
    return NULL;
  }
  return ech_layers_to_problem(&layers, name);
}

EchProblem *ech_benchmark_parse(const char *name, GBytes *bytes, GError **error) {
  return parse(name, bytes, FALSE, error);
}

EchProblem *ech_benchmark_read_with_demands(const char *path, GError **error) {
  g_autoptr(GBytes) bytes = ech_read_file(path, MAX_BYTES, error);
  return bytes ? parse(path, bytes, TRUE, error) : NULL;
}

EchProblem *ech_benchmark_read(const char *path, GError **error) {
  g_autoptr(GBytes) bytes = ech_read_file(path, MAX_BYTES, error);
  return bytes ? ech_benchmark_parse(path, bytes, error) : NULL;
}

/* A table of whole x and y also starts with two whole numbers, but its lines never grow longer. */
static gboolean starts_like_or_library(EchScanner *scanner) {
  EchBenchmarkLayers layers = {0};
  if (!read_flat_sizes(scanner, &layers, NULL))
    return FALSE;
  for (guint line = 0; line <= layers.sizes[0] + 1; line++) {
    if (ech_scanner_accept(scanner, "capacity"))
      return TRUE;
    if (ech_scanner_at_end(scanner))
      return FALSE;
    EchScanner rest = *scanner;
    ech_scanner_skip_line(scanner);
    rest.end = scanner->at;
    double pair[2];
    gboolean is_pair = ech_scanner_read(&rest, pair, 2, 1, NULL) && ech_scanner_at_end(&rest);
    if (!is_pair)
      return line == layers.sizes[0];
  }
  return FALSE;
}

gboolean ech_benchmark_sniff(const char *path) {
  FILE *file = g_file_test(path, G_FILE_TEST_IS_REGULAR) ? g_fopen(path, "rbe") : NULL;
  if (!file)
    return FALSE;
  char *buffer = g_malloc(SNIFF_BYTES);
  g_autoptr(GBytes) start = g_bytes_new_take(buffer, fread(buffer, 1, SNIFF_BYTES, file));
  fclose(file);
  g_autoptr(GBytes) text = decode(start);
  EchScanner scanner;
  ech_scanner_init(&scanner, path, text);
  return ech_scanner_accept(&scanner, "FILE:") || ech_scanner_accept(&scanner, "MLUFLP") ||
         starts_like_or_library(&scanner);
}
