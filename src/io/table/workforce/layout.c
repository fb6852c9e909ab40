#include "io/table/workforce/layout.h"

#include "io/table/workforce/times.h"

#include <glib/gi18n-lib.h>

/* Labels are sought in this many columns and rows, and counts in this many columns. */
#define LABEL_COLUMNS 8
#define LABEL_ROWS 300
#define COUNT_COLUMNS 2000

static GPtrArray *list_cells(const EchProfile *profile, guint column) {
  GPtrArray *cells = g_ptr_array_new();
  for (guint i = profile->data_row; i < profile->sample->len && cells->len < LABEL_ROWS; i++) {
    const EchRow *row = ech_profile_get_row(profile, i);
    const char *cell = ech_row_get(row, (int)column);
    if (*cell && ech_row_count_filled(row) > 1 &&
        ech_match_terms(cell).of[ECH_TERM_TOTAL] < ECH_MATCH_WHOLE)
      g_ptr_array_add(cells, (char *)cell);
  }
  return cells;
}

gboolean ech_profile_column_holds(const EchProfile *profile, guint column,
                                  gboolean (*test)(const char *cell)) {
  g_autoptr(GPtrArray) cells = list_cells(profile, column);
  guint passed = 0;
  for (guint i = 0; i < cells->len; i++)
    passed += test(cells->pdata[i]);
  return 2 * passed > cells->len;
}

static GStrv choose_column_week(const EchProfile *profile, guint column) {
  g_autoptr(GPtrArray) cells = list_cells(profile, column);
  return ech_choose_week((const char *const *)cells->pdata, cells->len);
}

int ech_profile_find_day_column(const EchProfile *profile) {
  for (guint column = 0; column < MIN(profile->n_columns, LABEL_COLUMNS); column++) {
    if (ech_column_is_numeric(&profile->columns[column]))
      continue;
    g_autoptr(GPtrArray) cells = list_cells(profile, column);
    g_auto(GStrv) names = choose_column_week(profile, column);
    guint days = 0, n_named = 0;
    for (guint i = 0; i < cells->len; i++) {
      guint found = ech_parse_days(names, cells->pdata[i], NULL);
      days |= found;
      n_named += found != 0;
    }
    gboolean is_headed = profile->columns[column].matches.of[ECH_TERM_DAY] == ECH_MATCH_WHOLE;
    if (3 * n_named > 2 * cells->len && __builtin_popcount(days) >= (is_headed ? 1 : 4))
      return (int)column;
  }
  return -1;
}

static GStrv choose_header_week(const EchProfile *profile) {
  return ech_choose_week((const char *const *)profile->headers,
                         MIN(profile->n_columns, COUNT_COLUMNS));
}

guint ech_profile_find_header_days(const EchProfile *profile) {
  g_auto(GStrv) week = choose_header_week(profile);
  guint days = 0;
  for (guint column = 0;
       ech_profile_has_header(profile) && column < MIN(profile->n_columns, COUNT_COLUMNS); column++)
    days |= ech_parse_days(week, profile->headers[column], NULL);
  return days;
}

static void clear_count(gpointer data) {
  EchCountColumn *count = data;
  g_free(count->grade);
  g_free(count->shift);
}

static EchCountColumn *count_at(const EchJobsLayout *layout, guint index) {
  return &g_array_index(layout->counts, EchCountColumn, index);
}

static gboolean is_label(const EchReading *reading, guint column) {
  static const EchField labels[] = {ECH_FIELD_GRADE, ECH_FIELD_SHIFT, ECH_FIELD_DAY,
                                    ECH_FIELD_LEAST_CREW};
  for (gsize i = 0; i < G_N_ELEMENTS(labels); i++)
    if (reading->columns[labels[i]] == (int)column)
      return TRUE;
  return FALSE;
}

typedef int (*RateFunc)(const EchReading *reading, const EchJobsLayout *layout, guint column);

static void choose_label(EchReading *reading, const EchJobsLayout *layout, EchField field,
                         RateFunc rate) {
  if (ech_reading_is_given(reading, field) || reading->columns[field] >= 0)
    return;
  int best = 0, chosen = ECH_NO_COLUMN;
  for (guint column = 0; column < MIN(reading->profile->n_columns, COUNT_COLUMNS); column++) {
    gboolean is_free =
        !is_label(reading, column) &&
        !(layout->has_days_across && ech_column_is_numeric(&reading->profile->columns[column]) &&
          ech_parse_days(layout->week, reading->profile->headers[column], NULL));
    int rating = is_free ? rate(reading, layout, column) : 0;
    if (rating > best) {
      best = rating;
      chosen = (int)column;
    }
  }
  reading->columns[field] = chosen;
}

/* "Shift hours" holds the lengths of shifts, and "Shift grade" the grades. */
static int rate_shift(const EchReading *reading, const EchJobsLayout *layout, guint column) {
  const EchColumnStats *stats = &reading->profile->columns[column];
  int match = stats->matches.of[ECH_TERM_SHIFT];
  if (stats->filled == 0 || ech_column_is_numeric(stats))
    return stats->filled > 0 && match == ECH_MATCH_WHOLE;
  gboolean is_headed = match >= ECH_MATCH_WORD && match > stats->matches.of[ECH_TERM_GRADE];
  return is_headed * match +
         (column < LABEL_COLUMNS &&
          ech_profile_column_holds(reading->profile, column, ech_is_shift_name)) *
             ECH_MATCH_WHOLE;
}

static gboolean has_jobs_column(const EchReading *reading, guint besides) {
  for (guint column = 0; column < reading->profile->n_columns; column++) {
    const EchColumnStats *stats = &reading->profile->columns[column];
    if (column != besides && ech_column_is_numeric(stats) &&
        (stats->matches.of[ECH_TERM_JOBS] >= ECH_MATCH_LOOSE ||
         ech_is_shift_name(reading->profile->headers[column])))
      return TRUE;
  }
  return FALSE;
}

/* Where the days run down, numbers under "Staff" or "Grade 1" are counts. Failing a header, the
 * first free column will do if it can hold names. */
static int rate_grade(const EchReading *reading, const EchJobsLayout *layout, guint column) {
  const EchColumnStats *stats = &reading->profile->columns[column];
  int match = stats->matches.of[ECH_TERM_GRADE];
  gboolean is_numeric = ech_column_is_numeric(stats);
  if (is_numeric && !layout->has_days_across)
    return match == ECH_MATCH_WHOLE ||
                   (match == ECH_MATCH_LOOSE && has_jobs_column(reading, column))
               ? match
               : 0;
  for (guint before = 0; match == 0 && before < column; before++)
    if (!is_label(reading, before))
      return 0;
  return match > 0 ? match + 1 : column == 0 || (!is_numeric && stats->filled > 0);
}

static int rate_least_crew(const EchReading *reading, const EchJobsLayout *layout, guint column) {
  int match = reading->profile->columns[column].matches.of[ECH_TERM_LEAST_CREW];
  return match >= ECH_MATCH_LOOSE ? match : 0;
}

static gboolean is_time(const char *cell) { return ech_parse_start(cell) >= 0; }

static int find_start_column(const EchReading *reading) {
  for (guint column = 0; reading->columns[ECH_FIELD_SHIFT] >= 0 &&
                         column < MIN(reading->profile->n_columns, LABEL_COLUMNS);
       column++)
    if (reading->columns[ECH_FIELD_GRADE] != (int)column &&
        ech_profile_column_holds(reading->profile, column, is_time))
      return (int)column;
  return ECH_NO_COLUMN;
}

static gboolean is_sum(const char *header) {
  EchMatches matches = ech_match_terms(header);
  return matches.of[ECH_TERM_TOTAL] >= ECH_MATCH_NUMBERED ||
         matches.of[ECH_TERM_HOURS] >= ECH_MATCH_WORD ||
         matches.of[ECH_TERM_COST] >= ECH_MATCH_WORD ||
         (matches.of[ECH_TERM_TOTAL] >= ECH_MATCH_WORD &&
          (matches.of[ECH_TERM_GRADE] > 0 || matches.of[ECH_TERM_JOBS] > 0));
}

/* Words that every header has, such as "jobs", tell none apart. */
static void drop_shared_words(const EchJobsLayout *layout) {
  g_autofree char *shared = g_strdup(count_at(layout, 0)->shift);
  for (guint i = 0; i < layout->counts->len; i++) {
    g_autofree char *before = shared;
    shared = ech_shared_words(before, count_at(layout, i)->shift);
  }
  for (guint i = 0; i < layout->counts->len && !ech_is_shift_name(shared); i++) {
    g_autofree char *before = count_at(layout, i)->shift;
    count_at(layout, i)->shift = ech_drop_words(before, shared);
  }
}

/* What is left of the headers, so far held as the shift, names whatever the rows do not. */
static void sort_out_headers(const EchReading *reading, const EchJobsLayout *layout) {
  for (guint i = 0; i < layout->counts->len; i++) {
    EchCountColumn *count = count_at(layout, i);
    g_autofree char *words = g_steal_pointer(&count->shift);
    if (reading->columns[ECH_FIELD_GRADE] >= 0)
      count->shift = g_strdup(*words ? words : C_("shift", "Day"));
    else if (reading->columns[ECH_FIELD_SHIFT] >= 0)
      count->grade = g_steal_pointer(&words);
    else
      count->shift = ech_extract_shift(words, &count->grade);
  }
}

/* Whether some day has columns under different words, and those words recur as dates would not. */
static gboolean splits_days(const EchJobsLayout *layout) {
  g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
  guint seen = 0, twice = 0, n_shifts = 0;
  for (guint i = 0; i < layout->counts->len; i++) {
    g_hash_table_add(names, count_at(layout, i)->shift);
    n_shifts += ech_is_shift_name(count_at(layout, i)->shift);
    twice |= seen & count_at(layout, i)->days;
    seen |= count_at(layout, i)->days;
  }
  guint n_names = g_hash_table_size(names);
  return n_names > 1 && twice != 0 &&
         (2 * n_names <= layout->counts->len || 2 * n_shifts >= n_names);
}

/* A column that repeats an earlier one, as a second week does, is left unused. */
static void drop_repeats(const EchJobsLayout *layout) {
  for (guint i = layout->counts->len; i-- > 0;)
    for (guint k = 0; k < i; k++)
      if (count_at(layout, i)->days & count_at(layout, k)->days &&
          g_str_equal(count_at(layout, i)->shift, count_at(layout, k)->shift)) {
        g_array_remove_index(layout->counts, i);
        break;
      }
}

/* One column a day. Single letters count here, and a day that the user has set comes first. */
static void list_plain_days(const EchReading *reading, EchJobsLayout *layout) {
  const EchProfile *profile = reading->profile;
  int columns[ECH_DAYS];
  guint n_named =
      ech_profile_has_header(profile)
          ? ech_match_week((const char *const *)profile->headers, profile->n_columns, columns)
          : 0;
  g_autoptr(GArray) plain = g_array_new(FALSE, FALSE, sizeof(EchCountColumn));
  for (guint day = 0; day < ECH_DAYS; day++) {
    int column = ECH_NO_COLUMN;
    for (guint i = layout->counts->len; i-- > 0;)
      if (count_at(layout, i)->days >> day & 1)
        column = (int)count_at(layout, i)->column;
    if (ech_reading_is_given(reading, ECH_FIELD_MONDAY + day))
      column = reading->columns[ECH_FIELD_MONDAY + day];
    else if (n_named == ECH_DAYS || (column < 0 && n_named >= 5))
      column = columns[day];
    else if (!ech_profile_has_header(profile) && profile->n_columns == ECH_DAYS + 1)
      column = (int)day + 1;
    if (column >= 0)
      g_array_append_vals(plain, &(EchCountColumn){column, 1U << day}, 1);
  }
  g_array_append_vals(g_array_set_size(layout->counts, 0), plain->data, plain->len);
}

static gboolean has_given_day(const EchReading *reading) {
  for (guint day = 0; day < ECH_DAYS; day++)
    if (ech_reading_is_given(reading, ECH_FIELD_MONDAY + day))
      return TRUE;
  return FALSE;
}

static void list_days_across(const EchReading *reading, EchJobsLayout *layout) {
  const EchProfile *profile = reading->profile;
  for (guint column = 0;
       ech_profile_has_header(profile) && column < MIN(profile->n_columns, COUNT_COLUMNS);
       column++) {
    EchCountColumn count = {column};
    count.days = ech_parse_days(layout->week, profile->headers[column], &count.shift);
    if (count.days != 0 && !is_label(reading, column) && !is_sum(count.shift))
      g_array_append_val(layout->counts, count);
    else
      g_free(count.shift);
  }
  gboolean rows_name_all =
      reading->columns[ECH_FIELD_GRADE] >= 0 && reading->columns[ECH_FIELD_SHIFT] >= 0;
  if (rows_name_all || has_given_day(reading) || !splits_days(layout)) {
    list_plain_days(reading, layout);
    return;
  }
  drop_shared_words(layout);
  drop_repeats(layout);
  sort_out_headers(reading, layout);
}

static int rate_jobs(const EchReading *reading, const EchJobsLayout *layout, guint column) {
  const EchColumnStats *stats = &reading->profile->columns[column];
  gboolean is_count = ech_column_is_numeric(stats) && layout->start_column != (int)column;
  return is_count
             ? 1 + !is_sum(reading->profile->headers[column]) + stats->matches.of[ECH_TERM_JOBS]
             : 0;
}

static void list_other_counts(EchReading *reading, EchJobsLayout *layout) {
  const EchProfile *profile = reading->profile;
  guint n_shifts = 0;
  for (guint column = 0; column < MIN(profile->n_columns, COUNT_COLUMNS); column++) {
    const EchColumnStats *stats = &profile->columns[column];
    if (is_label(reading, column) || !ech_column_is_numeric(stats) ||
        layout->start_column == (int)column || is_sum(profile->headers[column]) ||
        stats->matches.of[ECH_TERM_ID] >= ECH_MATCH_LOOSE ||
        stats->matches.of[ECH_TERM_PERIOD] == ECH_MATCH_WHOLE)
      continue;
    const char *header = ech_profile_has_header(profile) ? profile->headers[column] : "";
    n_shifts += ech_shift_guess_start(header) >= 0;
    g_array_append_vals(
        layout->counts,
        &(EchCountColumn){column, .shift = *header
                                               ? g_strdup(header)
                                               : g_strdup_printf("%u", layout->counts->len + 1)},
        1);
  }
  gboolean has_grades = reading->columns[ECH_FIELD_GRADE] >= 0,
           has_shifts = reading->columns[ECH_FIELD_SHIFT] >= 0;
  gboolean is_single =
      has_grades && (has_shifts || (n_shifts == 0 && (layout->counts->len == 1 ||
                                                      has_jobs_column(reading, G_MAXUINT))));
  if (is_single)
    choose_label(reading, layout, ECH_FIELD_JOBS, rate_jobs);
  if (reading->columns[ECH_FIELD_JOBS] >= 0 || is_single ||
      (layout->is_daily && !has_shifts && n_shifts == 0))
    g_array_set_size(layout->counts, 0);
  sort_out_headers(reading, layout);
  if (reading->columns[ECH_FIELD_JOBS] >= 0 &&
      (has_shifts || !layout->is_daily || ech_reading_is_given(reading, ECH_FIELD_JOBS)))
    g_array_append_vals(layout->counts, &(EchCountColumn){reading->columns[ECH_FIELD_JOBS]}, 1);
}

static gboolean has_days_across(const EchReading *reading) {
  const EchProfile *profile = reading->profile;
  if (has_given_day(reading) || !ech_profile_has_header(profile))
    return has_given_day(reading) || profile->n_columns == ECH_DAYS + 1;
  int columns[ECH_DAYS];
  return __builtin_popcount(ech_profile_find_header_days(profile)) >= 2 ||
         ech_match_week((const char *const *)profile->headers, profile->n_columns, columns) >= 5;
}

/* "Night porter" alone is a grade. It takes one grade under two shifts to tell. */
static gboolean grades_name_shifts(const EchReading *reading, const EchJobsLayout *layout) {
  if (reading->columns[ECH_FIELD_GRADE] < 0 || reading->columns[ECH_FIELD_SHIFT] >= 0 ||
      layout->counts->len == 0 || count_at(layout, 0)->shift)
    return FALSE;
  g_autoptr(GPtrArray) cells = list_cells(reading->profile, reading->columns[ECH_FIELD_GRADE]);
  g_autoptr(GHashTable) shifts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
  for (guint i = 0; i < cells->len; i++) {
    g_autofree char *grade = NULL;
    g_autofree char *shift = ech_extract_shift(cells->pdata[i], &grade);
    g_autofree char *key = ech_fold_text(grade);
    const char *other = g_hash_table_lookup(shifts, key);
    if (shift && other && ech_shift_guess_start(shift) != ech_shift_guess_start(other))
      return TRUE;
    if (shift)
      g_hash_table_insert(shifts, g_steal_pointer(&key), g_steal_pointer(&shift));
  }
  return FALSE;
}

EchJobsLayout *ech_jobs_layout_new(EchReading *reading) {
  const EchProfile *profile = reading->profile;
  EchJobsLayout *layout = g_new0(EchJobsLayout, 1);
  layout->counts = g_array_new(FALSE, FALSE, sizeof(EchCountColumn));
  g_array_set_clear_func(layout->counts, clear_count);
  int *day_column = &reading->columns[ECH_FIELD_DAY];
  if (!ech_reading_is_given(reading, ECH_FIELD_DAY) && !has_given_day(reading))
    *day_column = ech_profile_find_day_column(profile);
  layout->week =
      *day_column >= 0 ? choose_column_week(profile, *day_column) : choose_header_week(profile);
  layout->has_days_across = *day_column < 0 && has_days_across(reading);
  layout->is_daily = *day_column < 0 && !layout->has_days_across;

  choose_label(reading, layout, ECH_FIELD_SHIFT, rate_shift);
  choose_label(reading, layout, ECH_FIELD_GRADE, rate_grade);
  if (reading->options->rates)
    choose_label(reading, layout, ECH_FIELD_LEAST_CREW, rate_least_crew);
  layout->start_column = find_start_column(reading);
  if (layout->has_days_across)
    list_days_across(reading, layout);
  else
    list_other_counts(reading, layout);
  layout->grades_name_shifts = grades_name_shifts(reading, layout);
  return layout;
}

void ech_jobs_layout_free(EchJobsLayout *layout) {
  g_array_unref(layout->counts);
  g_strfreev(layout->week);
  g_free(layout);
}
