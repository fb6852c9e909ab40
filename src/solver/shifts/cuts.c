/* Cuts on the head counts. A set of cells has so many jobs, and a worker of each offer can do at
 * most so many of them. Since heads are whole, that row can be rounded (mixed-integer rounding).
 * The cuts leave the weeks alone, so they do not disturb the search for new ones. */
#include "solver/shifts/master.h"

#include <math.h>

#define MIN_DEPTH 0.01
#define SAME_PRICE 1e-6

typedef struct {
  EchMaster *master;
  const EchRostering *rostering;
  double *heads;
  double *chosen; /* by cell: 1 in the set, else 0. A cell comes with those of the grades above. */
  double *row, *cut, *deepest; /* by offer, then the side */
  GArray *found;               /* the cuts of this round */
} Cutter;

/* Heads near their limit are counted down from it. Returns by how much the solution breaks the cut.
 */
static double round_row(const Cutter *cutter, double divisor, gboolean from_limits) {
  guint n = cutter->rostering->n_offers;
  const EchOffer *offers = cutter->rostering->offers;
  double side = cutter->row[n], *cut = cutter->cut;
  for (guint i = 0; i < n; i++) {
    gboolean flipped = from_limits && offers[i].is_capped && cutter->heads[i] > offers[i].most / 2;
    cut[i] = flipped ? -cutter->row[i] : cutter->row[i];
    side -= flipped ? cutter->row[i] * offers[i].most : 0;
  }
  double remainder = side - divisor * floor(side / divisor), length = 0, reached = 0;
  if (remainder == 0)
    return 0;
  cut[n] = remainder * ceil(side / divisor);
  for (guint i = 0; i < n; i++) {
    double quotient = floor(cut[i] / divisor);
    double rounded = quotient * remainder + fmin(cut[i] - quotient * divisor, remainder);
    cut[n] -= cut[i] < 0 ? rounded * offers[i].most : 0;
    cut[i] = fabs(rounded);
    length += cut[i] * cut[i];
    reached += cut[i] * cutter->heads[i];
  }
  return length > 0 ? (cut[n] - reached) / sqrt(length) : 0;
}

static gboolean is_known(const Cutter *cutter, const double *cut) {
  guint length = cutter->rostering->n_offers + 1;
  for (guint start = 0; start < cutter->found->len; start += length) {
    guint i = 0;
    while (i < length && cut[i] == g_array_index(cutter->found, double, start + i))
      i++;
    if (i == length)
      return TRUE;
  }
  return FALSE;
}

static void cut_chosen(const Cutter *cutter) {
  const EchRostering *rostering = cutter->rostering;
  guint n = rostering->n_offers;
  cutter->row[n] = 0;
  for (guint cell = 0; cell < rostering->n_cells; cell++)
    cutter->row[n] += cutter->chosen[cell] * rostering->jobs[cell];
  for (guint i = 0; i < n; i++)
    cutter->row[i] = ech_week_find_best(
        rostering, &rostering->offers[i],
        cutter->chosen + (gsize)rostering->offers[i].grade * rostering->n_slots, NULL);
  double depth = MIN_DEPTH;
  for (guint divisor = 2; divisor <= ECH_DAYS; divisor++)
    for (int from_limits = FALSE; from_limits <= TRUE; from_limits++) {
      double other = round_row(cutter, divisor, from_limits);
      if (other > depth) {
        depth = other;
        memcpy(cutter->deepest, cutter->cut, (n + 1) * sizeof(double));
      }
    }
  if (depth > MIN_DEPTH && !is_known(cutter, cutter->deepest))
    g_array_append_vals(cutter->found, cutter->deepest, n + 1);
}

/* The cells whose price reaches a level are the ones that hold the solution back. */
static void cut_by_prices(const Cutter *cutter) {
  const double *prices = ech_master_get_prices(cutter->master);
  guint n_cells = cutter->rostering->n_cells;
  for (double below = 0;;) {
    double level = INFINITY;
    for (guint cell = 0; cell < n_cells; cell++)
      if (prices[cell] > below * (1 + SAME_PRICE))
        level = fmin(level, prices[cell]);
    if (isinf(level))
      return;
    for (guint cell = 0; cell < n_cells; cell++)
      cutter->chosen[cell] = prices[cell] >= level;
    cut_chosen(cutter);
    below = level;
  }
}

/* The whole week down to each grade: all shifts, and each by itself. */
static void cut_by_shifts(const Cutter *cutter) {
  const EchRostering *rostering = cutter->rostering;
  for (guint grade = 0; grade < rostering->n_grades; grade++)
    for (guint shift = 0; shift <= rostering->n_shifts; shift++) {
      for (guint cell = 0; cell < rostering->n_cells; cell++)
        cutter->chosen[cell] =
            cell / rostering->n_slots <= grade &&
            (shift == rostering->n_shifts || cell % rostering->n_shifts == shift);
      cut_chosen(cutter);
    }
}

gboolean ech_master_cut(EchMaster *master) {
  const EchRostering *rostering = ech_master_get_rostering(master);
  gsize length = rostering->n_offers + 1;
  g_autofree double *numbers = g_new0(double, 4 * length + rostering->n_cells);
  g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(double));
  Cutter cutter = {master,
                   rostering,
                   numbers,
                   numbers + 4 * length,
                   numbers + length,
                   numbers + 2 * length,
                   numbers + 3 * length,
                   found};
  for (guint i = 0; i < rostering->n_offers; i++)
    cutter.heads[i] = ech_master_get_heads(master, i);
  cut_by_prices(&cutter);
  cut_by_shifts(&cutter);
  for (gsize start = 0; start < found->len; start += length) {
    const double *cut = &g_array_index(found, double, start);
    ech_master_add_cut(master, cut, cut[length - 1]);
  }
  return found->len > 0;
}
