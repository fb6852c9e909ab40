#include "io/table/join/leftovers.h"

#include "base/format.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MAX_LISTED 5
/* Fewer letters in common are no sign of one region. */
#define LEAST_NAME_START 4

typedef enum { MATCHED, LOST, TOTAL, PART, ELSEWHERE } Fate;

typedef struct {
  const EchJoinedRow *rows;
  guint count, n_matched;
  guint8 *fates;
  const char *whole; /* the label of the row that the parts make up */
} Table;

typedef struct {
  double weight;
  guint count;
} Sum;

static gboolean adds_up(Sum sum, double weight) {
  return sum.count > 0 && weight > 0 && fabs(sum.weight - weight) <= 1e-9 * weight;
}

static void add_to(Sum *sum, const EchJoinedRow *row) {
  sum->weight += row->weight;
  sum->count++;
}

/* Sums the matched rows under each start of their codes. The codes have lost their leading zeros,
 * so a start is filled up to the code's length: 1001 counts for "100*", "10**" and "1***". */
static GHashTable *sum_by_codes(const Table *table) {
  GHashTable *sums = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
  for (guint i = 0; i < table->count; i++) {
    g_autofree char *start = table->fates[i] == MATCHED ? g_strdup(table->rows[i].key) : NULL;
    for (gsize length = start ? strlen(start) : 0; length > 1; length--) {
      start[length - 1] = '*';
      Sum *sum = g_hash_table_lookup(sums, start);
      if (!sum)
        g_hash_table_insert(sums, g_strdup(start), sum = g_new0(Sum, 1));
      add_to(sum, &table->rows[i]);
    }
  }
  return sums;
}

/* A state is 01 or 01000 above its counties. */
static gboolean is_total_by_code(GHashTable *sums, const EchJoinedRow *row, gsize longest) {
  g_autoptr(GString) start = g_string_new(row->key);
  while (start->len < longest) {
    const Sum *sum = g_hash_table_lookup(sums, g_string_append_c(start, '*')->str);
    if (sum && adds_up(*sum, row->weight))
      return TRUE;
  }
  g_string_assign(start, row->key);
  for (gsize length = start->len; length > 1 && start->str[length - 1] == '0'; length--) {
    start->str[length - 1] = '*';
    const Sum *sum = g_hash_table_lookup(sums, start->str);
    if (sum && adds_up(*sum, row->weight))
      return TRUE;
  }
  return FALSE;
}

static void mark_totals_by_code(Table *table) {
  g_autoptr(GHashTable) sums = sum_by_codes(table);
  gsize longest = 0;
  for (guint i = 0; i < table->count; i++)
    longest = MAX(longest, table->fates[i] == MATCHED ? strlen(table->rows[i].key) : 0);
  for (guint i = 0; i < table->count; i++)
    if (table->fates[i] == LOST && is_total_by_code(sums, &table->rows[i], longest))
      table->fates[i] = TOTAL;
}

/* Whether the rows next to one, on one side, come to its weight. Known totals are passed over. */
static gboolean is_sum_of_run(const Table *table, guint index, int step) {
  double weight = table->rows[index].weight;
  Sum sum = {0};
  guint n_lost = 0, i = index + step;
  for (; i < table->count && sum.weight < weight * (1 - 1e-9); i += step) {
    n_lost += table->fates[i] == LOST;
    /* A run that is mostly without shapes is no group of these areas. */
    if (2 * n_lost > sum.count + 2)
      return FALSE;
    if (table->fates[i] != TOTAL)
      add_to(&sum, &table->rows[i]);
  }
  gboolean ends_group = i >= table->count || table->fates[i] != MATCHED;
  return ends_group && sum.count > 1 && sum.count > 2 * n_lost && adds_up(sum, weight);
}

/* Smaller totals are found first, in whichever order the table has them. */
static void mark_totals_by_order(Table *table) {
  Sum all = {0};
  for (guint i = 0; i < table->count; i++)
    if (table->fates[i] == MATCHED)
      add_to(&all, &table->rows[i]);
  for (guint i = table->count; i-- > 0;)
    if (table->fates[i] == LOST &&
        (is_sum_of_run(table, i, 1) || (all.count > 1 && adds_up(all, table->rows[i].weight))))
      table->fates[i] = TOTAL;
  for (guint i = 0; i < table->count; i++)
    if (table->fates[i] == LOST && is_sum_of_run(table, i, -1))
      table->fates[i] = TOTAL;
}

static const char *get_text(const EchJoinedRow *row, gboolean by_name) {
  return by_name ? row->label : row->key;
}

/* Where the table covers far more ground than the shapes, the rows that belong with them start like
 * the matched ones: "Liverpool 0…", or "13…". Returns whether such a start was found. */
static gboolean mark_elsewhere_by_start(Table *table, gboolean by_name) {
  const char *start = NULL;
  gsize length = 0, key_length = 0;
  for (guint i = 0; i < table->count; i++) {
    if (table->fates[i] != MATCHED)
      continue;
    const char *text = get_text(&table->rows[i], by_name);
    gsize same = 0;
    while (start && same < length && text[same] == start[same])
      same++;
    length = start ? same : strlen(text);
    key_length = strlen(table->rows[i].key);
    start = start ? start : text;
  }
  g_autofree guint8 *is_like = g_new0(guint8, table->count);
  guint n_like = 0;
  for (guint i = 0; start && i < table->count; i++) {
    is_like[i] = table->fates[i] == LOST &&
                 strncmp(get_text(&table->rows[i], by_name), start, length) == 0 &&
                 (by_name || strlen(table->rows[i].key) == key_length);
    n_like += is_like[i];
  }
  if (length < (by_name ? LEAST_NAME_START : 1) || n_like > table->n_matched)
    return FALSE;
  for (guint i = 0; i < table->count; i++)
    if (table->fates[i] == LOST && !is_like[i])
      table->fates[i] = ELSEWHERE;
  return TRUE;
}

/* Marseille is there whole, and again by district. */
static void mark_parts(Table *table) {
  Sum lost = {0};
  for (guint i = 0; i < table->count; i++)
    if (table->fates[i] == LOST)
      add_to(&lost, &table->rows[i]);
  for (guint i = 0; lost.count > 2 && i < table->count; i++)
    if (table->fates[i] == MATCHED && adds_up(lost, table->rows[i].weight))
      table->whole = table->rows[i].label;
  for (guint i = 0; table->whole && i < table->count; i++)
    table->fates[i] = table->fates[i] == LOST ? PART : table->fates[i];
}

static void list_row(EchImport *import, const Table *table, guint index) {
  const EchJoinedRow *row = &table->rows[index];
  Fate fate = table->fates[index];
  g_autofree char *label = ech_quote_cell(row->label), *people = ech_format_amount(row->weight);
  g_autofree char *reason =
      fate == TOTAL     ? g_strdup_printf(_("“%s” is the total of other rows"), label)
      : fate == PART    ? g_strdup_printf(_("“%s” is counted in “%s”"), label, table->whole)
      : row->has_weight ? g_strdup_printf(_("“%s”, weight %s: %s"), label, people, row->fault)
                        : g_strdup_printf("“%s”: %s", label, row->fault);
  EchSkippedRow skipped = {row->line, g_string_chunk_insert(import->text, reason)};
  g_array_append_val(import->skipped, skipped);
  if (fate != LOST || (row->has_weight && row->weight == 0))
    return;
  EchLostRow lost = {{row->line, row->fault},
                     g_string_chunk_insert(import->text, label),
                     row->has_weight ? row->weight : NAN};
  g_array_append_val(import->lost, lost);
}

static int compare_lines(gconstpointer a, gconstpointer b) {
  guint left = ((const EchSkippedRow *)a)->line, right = ((const EchSkippedRow *)b)->line;
  return (left > right) - (left < right);
}

/* `format` takes the number of rows with this fate, their weight and their first labels. */
static guint note_fate(EchReading *reading, const Table *table, Fate fate, const char *format) {
  g_autoptr(GPtrArray) labels = g_ptr_array_new();
  double weight = 0;
  for (guint i = 0; i < table->count; i++) {
    if (table->fates[i] != fate)
      continue;
    g_ptr_array_add(labels, (char *)table->rows[i].label);
    weight += table->rows[i].weight;
  }
  g_autofree char *count = ech_format_amount(labels->len), *people = ech_format_amount(weight);
  g_autofree char *list =
      ech_quote_list((const char *const *)labels->pdata, labels->len, MAX_LISTED);
  if (labels->len > 0)
    g_ptr_array_add(reading->import->notes, g_strdup_printf(format, count, people, list));
  return labels->len;
}

void ech_reading_explain_leftovers(EchReading *reading, const GArray *rows) {
  g_autofree guint8 *fates = g_new(guint8, rows->len);
  Table table = {(const EchJoinedRow *)rows->data, rows->len, .fates = fates};
  for (guint i = 0; i < table.count; i++) {
    fates[i] = table.rows[i].fault ? LOST : MATCHED;
    table.n_matched += fates[i] == MATCHED;
  }
  EchImport *import = reading->import;
  import->n_unmatched_rows = 0;
  if (table.n_matched == table.count)
    return;
  mark_totals_by_code(&table);
  mark_totals_by_order(&table);
  guint n_lost = 0, n_empty = ech_places_get_count(import->unmatched_shapes);
  for (guint i = 0; i < table.count; i++)
    n_lost += fates[i] == LOST;
  gboolean is_wider = !reading->options->joins_towns && n_lost > table.n_matched + n_empty;
  if (is_wider && !mark_elsewhere_by_start(&table, TRUE) &&
      !mark_elsewhere_by_start(&table, FALSE) && n_empty == 0)
    for (guint i = 0; i < table.count; i++)
      fates[i] = fates[i] == LOST ? ELSEWHERE : fates[i];
  mark_parts(&table);
  for (guint i = 0; i < table.count; i++)
    if (fates[i] != MATCHED && fates[i] != ELSEWHERE)
      list_row(import, &table, i);
  g_array_sort(import->skipped, compare_lines);
  import->n_unmatched_rows =
      note_fate(reading, &table, LOST,
                _("Rows with no match are missing from the plan: %s, with a weight of %s (%s).")) +
      note_fate(reading, &table, PART,
                _("Rows that are parts of an area that is there whole were not counted again: %s, "
                  "with a weight of %s (%s).")) +
      note_fate(reading, &table, ELSEWHERE,
                _("The table covers more ground than the shapes. Rows taken to lie elsewhere: %s, "
                  "with a weight of %s (%s)."));
  note_fate(reading, &table, TOTAL,
            _("Totals of larger areas were not counted again: %s, with a weight of %s (%s)."));
}
