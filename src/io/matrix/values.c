/* What a table's numbers mean: codes for no route, rounding below zero, and units. */
#include "base/files.h"
#include "io/matrix/matrix.h"
#include "io/table/cells/numbers.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#define SAMPLE_SIZE 1000
/* Of the middle cost: how far below zero a router's rounding may go. */
#define SLIGHT_SHARE 0.01
/* A code stands this many times above every real cost. */
#define CODE_GAP 2
/* Pandana's code is the largest 32-bit number, in thousandths. */
#define LEAST_MACHINE_LIMIT (G_MAXINT32 / 1000.0)

/* Costs for each km of straight line. */
#define LEAST_METRES 900
#define MOST_METRES 3000
#define MOST_KM 20
#define MOST_MINUTES 30
#define LEAST_MINUTES 0.1
/* Nearer places say little about a unit, and may rightly cost nothing. */
#define APART_KM 1

static double take_median(GArray *values) {
  g_array_sort(values, ech_compare_numbers);
  return values->len > 0 ? g_array_index(values, double, values->len / 2) : NAN;
}

static gboolean is_all_nines(double value) {
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];
  const char *text = ech_number_to_text(value, buffer);
  return text[0] == '9' && text[strspn(text, "9.")] == '\0';
}

static gboolean is_negative_code(double cost) {
  return cost == -1 || (cost < 0 && is_all_nines(-cost));
}

void ech_matrix_entries_add(MatrixEntries *entries, MatrixEntry entry, guint line) {
  g_array_append_val(entries->entries, entry);
  if (entry.cost < entries->lowest && !is_negative_code(entry.cost)) {
    entries->lowest = entry.cost;
    entries->lowest_line = line;
  }
}

/* The greatest cost if it stands for no route, else NAN. */
static double find_high_code(const GArray *entries) {
  double greatest = 0, next = 0;
  for (guint i = 0; i < entries->len; i++) {
    double cost = g_array_index(entries, MatrixEntry, i).cost;
    if (cost != greatest)
      next = MAX(next, MIN(cost, greatest));
    greatest = MAX(greatest, cost);
  }
  gboolean is_round = (greatest >= 999 && is_all_nines(greatest)) ||
                      (greatest >= 1e6 && greatest == pow(10, round(log10(greatest))));
  gboolean is_limit = greatest >= LEAST_MACHINE_LIMIT && greatest > 100 * next;
  return next > 0 && (is_limit || (is_round && greatest > CODE_GAP * next)) ? greatest : NAN;
}

static double find_middle_cost(const GArray *entries, double high_code) {
  g_autoptr(GArray) sample = g_array_new(FALSE, FALSE, sizeof(double));
  for (guint i = 0; i < entries->len; i += entries->len / SAMPLE_SIZE + 1) {
    double cost = g_array_index(entries, MatrixEntry, i).cost;
    if (cost > 0 && cost != high_code)
      g_array_append_val(sample, cost);
  }
  return take_median(sample);
}

static void note_count(GPtrArray *notes, guint count, const char *sentence, double example) {
  char number[G_ASCII_DTOSTR_BUF_SIZE];
  if (count > 0)
    g_ptr_array_add(notes, g_strdup_printf(sentence, count, ech_number_to_text(example, number)));
}

gboolean ech_matrix_screen_costs(MatrixEntries *entries, const MatrixJob *job, GError **error) {
  double high_code = find_high_code(entries->entries), code = 0, slight = 0;
  double lowest = -SLIGHT_SHARE * find_middle_cost(entries->entries, high_code);
  guint n_kept = 0, n_codes = 0, n_slight = 0;
  MatrixEntry *all = (MatrixEntry *)entries->entries->data;
  for (guint i = 0; i < entries->entries->len; i++) {
    MatrixEntry entry = all[i];
    gboolean is_slight = entry.cost < 0 && entry.cost >= lowest;
    if (entry.cost == high_code ||
        (is_negative_code(entry.cost) && !(is_slight && entries->marks_gaps))) {
      code = n_codes++ ? code : entry.cost;
    } else if (is_slight) {
      slight = n_slight++ ? slight : entry.cost;
      entry.cost = 0;
      all[n_kept++] = entry;
    } else if (entry.cost >= 0) {
      all[n_kept++] = entry;
    } else if (job->request->skips_bad_cells) {
      entries->n_bad_cells++;
    } else {
      char number[G_ASCII_DTOSTR_BUF_SIZE];
      return ech_matrix_fail(job, entries->lowest_line, error,
                             _("The cost %s is negative. Leave it empty if there is no route."),
                             ech_number_to_text(entries->lowest, number));
    }
  }
  g_array_set_size(entries->entries, n_kept);
  note_count(entries->notes, n_codes,
             g_dngettext(GETTEXT_PACKAGE, "%u cost (%s) was read as a code for no route.",
                         "%u costs such as %s were read as a code for no route.", n_codes),
             code);
  note_count(entries->notes, n_slight,
             g_dngettext(GETTEXT_PACKAGE, "%u slightly negative cost (%s) was read as 0.",
                         "%u slightly negative costs such as %s were read as 0.", n_slight),
             slight);
  if (entries->n_bad_cells > 0)
    g_ptr_array_add(
        entries->notes,
        g_strdup_printf(g_dngettext(GETTEXT_PACKAGE,
                                    "%u bad cost was skipped, so its pair is out of reach.",
                                    "%u bad costs were skipped, so their pairs are out of reach.",
                                    entries->n_bad_cells),
                        entries->n_bad_cells));
  return TRUE;
}

/* Between the entry's site and its demand point, or 0 when that is not known. */
static double straight_km(const MatrixReading *reading, const MatrixEntry *entry) {
  EchPoint at[2];
  for (EchRole role = 0; role < 2; role++) {
    const EchPlaces *places = ech_problem_get_places(reading->problem, role);
    int end = ech_matrix_get_end(reading, role);
    int index = reading->matches[end][role].places[entry->ends[end]];
    if (index < 0 || ech_places_get_space(places) != ECH_SPACE_GLOBE)
      return 0;
    at[role] = ech_places_get(places, index)->at;
  }
  return ech_distance(ECH_SPACE_GLOBE, at[0], at[1]);
}

static double find_cost_per_km(const MatrixReading *reading) {
  const GArray *entries = reading->entries->entries;
  g_autoptr(GArray) sample = g_array_new(FALSE, FALSE, sizeof(double));
  for (guint i = 0; i < entries->len; i += entries->len / SAMPLE_SIZE + 1) {
    const MatrixEntry *entry = &g_array_index(entries, MatrixEntry, i);
    double km = straight_km(reading, entry);
    if (km >= APART_KM && entry->cost > 0)
      g_array_append_vals(sample, &(double){entry->cost / km}, 1);
  }
  return take_median(sample);
}

static void doubt_zeros(const MatrixReading *reading) {
  const GArray *entries = reading->entries->entries;
  guint count = 0;
  for (guint i = 0; i < entries->len; i++) {
    const MatrixEntry *entry = &g_array_index(entries, MatrixEntry, i);
    count += entry->cost == 0 && straight_km(reading, entry) > 2 * APART_KM;
  }
  if (count > 0)
    g_ptr_array_add(
        reading->entries->notes,
        g_strdup_printf(g_dngettext(GETTEXT_PACKAGE,
                                    "%u pair of places far apart costs 0. If that means no route, "
                                    "leave the cell empty.",
                                    "%u pairs of places far apart cost 0. If that means no route, "
                                    "leave the cells empty.",
                                    count),
                        count));
}

/* For costs that name no unit. Only metres are beyond doubt: slow minutes can look like seconds. */
static const MatrixUnit *judge_by_positions(const MatrixReading *reading, EchUnit wanted) {
  double per_km = find_cost_per_km(reading);
  if (wanted == ECH_UNIT_KM && per_km >= LEAST_METRES && per_km <= MOST_METRES)
    return ech_matrix_find_unit("m");
  const char *doubt = NULL;
  if (wanted == ECH_UNIT_KM && (per_km > MOST_KM || per_km < LEAST_METRES / 1000.0))
    doubt = _("The costs were taken as kilometres, but do not fit the distances between the "
              "places. If they are in another unit, say which.");
  else if (wanted == ECH_UNIT_MINUTES && (per_km > MOST_MINUTES || per_km < LEAST_MINUTES))
    doubt = per_km > MOST_MINUTES
                ? _("The costs were taken as minutes, but look like seconds. If they are, say so.")
                : _("The costs were taken as minutes, but look like hours. If they are, say so.");
  if (doubt)
    g_ptr_array_add(reading->entries->notes, g_strdup(doubt));
  return NULL;
}

gboolean ech_matrix_settle_unit(MatrixReading *reading, const MatrixJob *job, EchUnit *result,
                                GError **error) {
  MatrixEntries *entries = reading->entries;
  const MatrixUnit *unit = job->unit ? job->unit : entries->unit;
  EchUnit measure = unit ? unit->unit : entries->measure, wanted = job->request->unit;
  if (wanted != ECH_UNIT_PLAIN && measure != ECH_UNIT_PLAIN && measure != wanted)
    return ech_matrix_fail(
        job, 0, error,
        wanted == ECH_UNIT_KM ? _("The costs are times, which cannot be turned into kilometres.")
                              : _("The costs are distances, which cannot be turned into minutes."));
  doubt_zeros(reading);
  if (!unit && wanted != ECH_UNIT_PLAIN)
    unit = judge_by_positions(reading, wanted);
  *result = unit ? unit->unit : wanted;
  if (!unit || !ech_matrix_unit_needs_converting(unit))
    return TRUE;
  if (wanted == ECH_UNIT_PLAIN && !job->request->converts && !job->unit) {
    *result = ECH_UNIT_PLAIN;
    g_ptr_array_add(entries->notes, g_strdup_printf(_("The costs are %s."), _(unit->name)));
    return TRUE;
  }
  for (guint i = 0; i < entries->entries->len; i++) {
    double *cost = &g_array_index(entries->entries, MatrixEntry, i).cost;
    *cost = MIN(*cost * unit->times / unit->divided_by, G_MAXDOUBLE);
  }
  g_ptr_array_add(entries->notes,
                  g_strdup_printf(unit->unit == ECH_UNIT_KM
                                      ? _("The costs were read as %s, and turned into kilometres.")
                                      : _("The costs were read as %s, and turned into minutes."),
                                  _(unit->name)));
  return TRUE;
}
