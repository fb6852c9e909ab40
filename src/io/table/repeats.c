/* Statistics offices give a place a row for each year, sex or age. Read as they stand, such tables
 * count everybody several times. The columns that tell a place's rows apart are its dimensions. */
#include "io/table/reading.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MAX_DIMENSIONS 10
#define MAX_VALUES 2000
#define MAX_SAMPLED_VALUES 130
/* So many places are searched for a twin. */
#define MAX_PROBES 4096
#define MAX_TYPED_ROWS 200000
#define SIEVE_BITS (1 << 18)
/* The share of places by which a rule counts as the table's. */
#define USUAL 0.8
#define UNUSUAL 0.2

typedef struct {
  guint64 key;
  double weight; /* NAN when missing */
  guint line;
  guint spot; /* a hash of the position; 0 without one */
  guint16 values[MAX_DIMENSIONS];
} Record;

typedef struct {
  guint column;
  GHashTable *indices; /* by cell, from 1 */
  GPtrArray *values;
  gboolean overflows; /* it has too many values to be one */
} Dimension;

typedef struct {
  EchReading *reading;
  EchSelection *selection;
  gboolean is_weighted;
  gboolean is_labelled; /* by more than a position, which unrelated rows can share */
  Dimension dimensions[MAX_DIMENSIONS];
  guint n_dimensions;
  GArray *records; /* those still kept, with each place's together */
} Survey;

/* The records of one place. */
typedef struct {
  const Record *start, *end;
} Place;

static gboolean next_place(const Survey *survey, Place *place) {
  if (survey->records->len == 0)
    return FALSE;
  const Record *first = (const Record *)survey->records->data, *last = first + survey->records->len;
  place->start = place->end = place->end ? place->end : first;
  while (place->end < last && place->end->key == place->start->key)
    place->end++;
  return place->start < last;
}

static guint hash_position(gconstpointer data) {
  const EchPlace *place = data;
  guint64 bits[2];
  memcpy(bits, &place->at, sizeof bits);
  return (guint)(((bits[0] * 0x9e3779b97f4a7c15) ^ bits[1]) * 0xff51afd7ed558ccd >> 32);
}

static guint hash_place(gconstpointer place) {
  return hash_position(place) ^ g_str_hash(((const EchPlace *)place)->name);
}

static gboolean are_twins(gconstpointer a, gconstpointer b) {
  const EchPlace *left = a, *right = b;
  return left->at.x == right->at.x && left->at.y == right->at.y &&
         g_str_equal(left->name, right->name);
}

/* A quick look, which spares most tables a second pass. */
static gboolean has_twins(const EchPlaces *places, gboolean are_named) {
  guint count = ech_places_get_count(places), step = count / MAX_PROBES + 1, n_twins = 0;
  g_autoptr(GHashTable) probes = g_hash_table_new(hash_place, are_twins);
  g_autofree guint8 *sieve = g_malloc0(SIEVE_BITS / 8);
  for (guint i = 0; i < count; i += step) {
    const EchPlace *place = ech_places_get(places, i);
    guint bit = hash_position(place) % SIEVE_BITS;
    sieve[bit / 8] |= 1 << bit % 8;
    g_hash_table_add(probes, (gpointer)place);
  }
  for (guint i = 0; i < count; i++) {
    const EchPlace *place = ech_places_get(places, i);
    guint bit = hash_position(place) % SIEVE_BITS;
    n_twins += sieve[bit / 8] & 1 << bit % 8 && g_hash_table_contains(probes, place);
  }
  n_twins -= g_hash_table_size(probes);
  return are_named ? n_twins > 0 : n_twins > 0 && 2 * n_twins >= g_hash_table_size(probes);
}

static const guint8 *get_terms(const Survey *survey, guint column) {
  return survey->reading->profile->columns[column].matches.of;
}

static gboolean is_named_dimension(const Survey *survey, guint column) {
  const EchColumnStats *stats = &survey->reading->profile->columns[column];
  const guint8 *terms = stats->matches.of;
  gboolean is_amount = ech_column_is_numeric(stats) &&
                       (terms[ECH_TERM_PEOPLE] || terms[ECH_TERM_WEIGHT] || terms[ECH_TERM_RATIO]);
  return !is_amount && (terms[ECH_TERM_PERIOD] || terms[ECH_TERM_GROUP] ||
                        (stats->years > 0 && stats->years == stats->numbers));
}

static gboolean has_named_dimension(const Survey *survey, EchTerm term) {
  for (guint i = 0; i < survey->reading->profile->n_columns; i++)
    if (get_terms(survey, i)[term] && is_named_dimension(survey, i) &&
        !ech_reading_is_taken(survey->reading, i))
      return TRUE;
  return FALSE;
}

static void choose_key(Survey *survey) {
  const EchReading *reading = survey->reading;
  const int *columns = reading->columns;
  int *key = survey->selection->key_columns;
  int name = columns[ECH_FIELD_NAME], id = reading->repeated_id;
  gboolean has_position = reading->frame.space != ECH_SPACE_NONE;
  for (guint i = 0; !has_position && name < 0 && id < 0 && i < reading->profile->n_columns; i++)
    if (!is_named_dimension(survey, i) && (int)i != columns[ECH_FIELD_WEIGHT])
      name = (int)i;
  survey->is_labelled = name >= 0 || id >= 0;
  /* A place keeps its id when its centre moves between censuses. */
  gboolean by_id = id >= 0 && (name >= 0 || !reading->ids_guessed);
  key[0] = by_id && !reading->ids_guessed ? ECH_NO_COLUMN : name;
  key[1] = by_id || !has_position ? id : MAX(columns[ECH_FIELD_POSITION], columns[ECH_FIELD_X]);
  key[2] = by_id ? ECH_NO_COLUMN : columns[ECH_FIELD_Y];
  key[3] = by_id || has_position ? ECH_NO_COLUMN : columns[ECH_FIELD_ZONE];
}

static gboolean could_be_dimension(const Survey *survey, guint column) {
  const EchProfile *profile = survey->reading->profile;
  const EchColumnStats *stats = &profile->columns[column];
  return !ech_reading_is_taken(survey->reading, column) &&
         (int)column != survey->selection->key_columns[0] && stats->filled &&
         (is_named_dimension(survey, column) ||
          (!ech_column_is_numeric(stats) &&
           ech_profile_count_values(profile, column) <= MAX_SAMPLED_VALUES));
}

/* With no dimension, a search could only find copied rows, which are slips of typed tables. */
static gboolean is_worth_searching(const Survey *survey) {
  for (guint i = 0; i < survey->reading->profile->n_columns; i++)
    if (could_be_dimension(survey, i))
      return TRUE;
  return survey->is_labelled && survey->is_weighted &&
         ech_places_get_count(survey->reading->import->places) <= MAX_TYPED_ROWS;
}

static void list_dimensions(Survey *survey) {
  const EchProfile *profile = survey->reading->profile;
  for (int named = 1; named >= 0; named--) {
    for (guint i = 0; i < profile->n_columns && survey->n_dimensions < MAX_DIMENSIONS; i++) {
      if (is_named_dimension(survey, i) != named || !could_be_dimension(survey, i))
        continue;
      survey->dimensions[survey->n_dimensions++] = (Dimension){
          i, g_hash_table_new(g_str_hash, g_str_equal), g_ptr_array_new_with_free_func(g_free)};
    }
  }
}

static guint16 index_value(Dimension *dimension, const char *cell) {
  guint index = GPOINTER_TO_UINT(g_hash_table_lookup(dimension->indices, cell));
  if (index)
    return index - 1;
  dimension->overflows = dimension->values->len == MAX_VALUES;
  if (dimension->overflows)
    return 0;
  char *value = g_strdup(cell);
  g_ptr_array_add(dimension->values, value);
  g_hash_table_insert(dimension->indices, value, GUINT_TO_POINTER(dimension->values->len));
  return dimension->values->len - 1;
}

static void add_record(Survey *survey, const EchRow *row) {
  const EchReading *reading = survey->reading;
  int position = MAX(reading->columns[ECH_FIELD_POSITION], reading->columns[ECH_FIELD_X]);
  if (ech_row_count_filled(row) < 2 ||
      (position >= 0 && !strpbrk(ech_row_get(row, position), "0123456789") &&
       !*ech_reading_get_cell(reading, row, ECH_FIELD_NAME)))
    return;
  Record record = {ech_selection_get_key(survey->selection, row), 1, row->line};
  if (position >= 0)
    record.spot = 31 * g_str_hash(ech_row_get(row, position)) +
                  1009 * g_str_hash(ech_reading_get_cell(reading, row, ECH_FIELD_Y));
  if (survey->is_weighted &&
      (!ech_reading_parse_number(reading, row, ECH_FIELD_WEIGHT, &record.weight) ||
       record.weight < 0))
    record.weight = NAN;
  for (guint d = 0; d < survey->n_dimensions; d++)
    record.values[d] =
        index_value(&survey->dimensions[d], ech_row_get(row, (int)survey->dimensions[d].column));
  g_array_append_val(survey->records, record);
}

static int compare_records(gconstpointer a, gconstpointer b) {
  const Record *left = a, *right = b;
  if (left->key != right->key)
    return left->key < right->key ? -1 : 1;
  return memcmp(left->values, right->values, sizeof left->values);
}

static gboolean gather_records(Survey *survey, GError **error) {
  EchRows *rows = survey->reading->rows;
  GError *failure = NULL;
  const EchRow *row = NULL;
  guint n_rows = survey->selection->n_rows, n_kept = survey->selection->n_kept;
  ech_rows_rewind(rows);
  for (guint i = 0; (row = ech_rows_next(rows, &failure)); i++)
    if (i >= survey->reading->profile->data_row && ech_selection_apply(row, survey->selection))
      add_record(survey, row);
  survey->selection->n_rows = n_rows;
  survey->selection->n_kept = n_kept;
  g_array_sort(survey->records, compare_records);
  if (failure)
    g_propagate_error(error, failure);
  return !failure;
}

/* Whether the column differs among the rows of half the places that have several, or more. */
static gboolean varies(const Survey *survey, guint d) {
  guint n_repeated = 0, n_varied = 0;
  for (Place place = {0}; next_place(survey, &place);) {
    const Record *record = place.start;
    while (record < place.end && record->values[d] == place.start->values[d])
      record++;
    n_repeated += place.end - place.start > 1;
    n_varied += record < place.end;
  }
  return !survey->dimensions[d].overflows && n_varied > 0 && 2 * n_varied >= n_repeated;
}

/* The rows that no dimension tells from the row before. */
static guint count_copies(const Survey *survey, guint *first_line) {
  guint count = 0;
  for (guint i = 1; i < survey->records->len; i++) {
    const Record *record = &g_array_index(survey->records, Record, i);
    if (compare_records(record - 1, record) != 0 || !(record->weight > 0))
      continue;
    *first_line = count++ ? MIN(*first_line, record->line) : record->line;
  }
  return count;
}

static const char *get_value(const Survey *survey, guint d, guint value) {
  return survey->dimensions[d].values->pdata[value];
}

static const char *get_header(const Survey *survey, guint d) {
  return survey->reading->profile->headers[survey->dimensions[d].column];
}

/* Within a year, dates that start with it sort as text; others keep the file's order. */
static double rank_period(const GPtrArray *values, guint value) {
  const char *text = values->pdata[value];
  double number = 0;
  int year = ech_find_year(text);
  if (!year)
    return ech_parse_number(text, '.', &number) ? fmax(number, 0) : 0;
  if (strspn(text, "0123456789") != 4)
    return year + (double)value / MAX_VALUES;
  guint n_earlier = 0;
  for (guint i = 0; i < values->len; i++)
    n_earlier += strcmp(values->pdata[i], text) < 0;
  return year + (double)n_earlier / MAX_VALUES;
}

/* Later is higher. Months of visits or sales are parts of a whole, unlike months of people. */
static gboolean rank_periods(const Survey *survey, guint d, double *ranks) {
  const Dimension *dimension = &survey->dimensions[d];
  const guint8 *terms = get_terms(survey, dimension->column);
  guint n_values = dimension->values->len, n_dated = 0;
  gboolean shares_year = FALSE;
  for (guint i = 0; i < n_values; i++) {
    const char *text = get_value(survey, d, i);
    ranks[i] =
        terms[ECH_TERM_PERIOD] || ech_find_year(text) ? rank_period(dimension->values, i) : 0;
    n_dated += ranks[i] > 0;
    for (guint j = 0; j < i && ranks[i] > 0; j++)
      shares_year |= floor(ranks[j]) == floor(ranks[i]);
  }
  gboolean counts_flow = survey->is_weighted &&
                         !ech_reading_get_match(survey->reading, ECH_FIELD_WEIGHT, ECH_TERM_PEOPLE);

  return n_dated >= 2 && 2 * n_dated > n_values && !(shares_year && counts_flow) &&
         !terms[ECH_TERM_GROUP];
}

/* Whether, at the usual place, one value's rows hold as much as all the others together or, for a
 * value that is named as the whole, as any other. */
static gboolean holds_the_rest(const Survey *survey, guint d, guint value, gboolean is_named) {
  guint n_places = 0, n_fitting = 0;
  for (Place place = {0}; next_place(survey, &place);) {
    double own = 0, rest = 0, most = 0;
    for (const Record *record = place.start; record < place.end; record++) {
      double weight = isnan(record->weight) ? 0 : record->weight;
      *(record->values[d] == value ? &own : &rest) += weight;
      most = fmax(most, weight);
    }
    if (rest == 0 || (own == 0 && is_named))
      continue;
    n_places++;
    n_fitting +=
        is_named ? own >= most : place.end - place.start > 2 && fabs(own - rest) <= 0.005 * own;
  }
  return n_fitting > (is_named ? 0 : 1) && n_fitting >= USUAL * n_places;
}

/* "Population" and "Total population", but not "Urban population". */
static gboolean is_whole_population(const char *text) {
  EchMatches matches = ech_match_terms(text);
  return matches.of[ECH_TERM_PEOPLE] >= ECH_MATCH_NUMBERED ||
         matches.of[ECH_TERM_TOTAL] >= ECH_MATCH_WORD;
}

/* The value that stands for the whole: by its words, or as the largest, by its sums. */
static int find_total(const Survey *survey, guint d) {
  guint n_values = survey->dimensions[d].values->len, largest = 0;
  g_autofree double *sums = g_new0(double, n_values);
  for (guint i = 0; i < survey->records->len; i++) {
    const Record *record = &g_array_index(survey->records, Record, i);
    sums[record->values[d]] += isnan(record->weight) ? 0 : record->weight;
  }
  int named = -1, people = -1;
  for (guint i = 0; i < n_values; i++) {
    const char *text = get_value(survey, d, i);
    EchMatches matches = ech_match_terms(text);
    gboolean is_part = matches.of[ECH_TERM_RATIO] ||
                       (matches.of[ECH_TERM_PART] && matches.of[ECH_TERM_WHOLE] < ECH_MATCH_WHOLE);
    if (!is_part &&
        (matches.of[ECH_TERM_TOTAL] >= ECH_MATCH_WORD ||
         matches.of[ECH_TERM_WHOLE] >= ECH_MATCH_WORD) &&
        (named < 0 || sums[i] > sums[named]))
      named = (int)i;
    if (!is_part && matches.of[ECH_TERM_PEOPLE] >= ECH_MATCH_WORD &&
        (people < 0 || sums[i] > sums[people]))
      people = (int)i;
    largest = sums[i] > sums[largest] ? i : largest;
  }
  /* A table of indicators lists the population beside areas and incomes. */
  if (people >= 0 && !ech_reading_get_match(survey->reading, ECH_FIELD_WEIGHT, ECH_TERM_PEOPLE) &&
      is_whole_population(get_value(survey, d, people)))
    return people;
  if (named >= 0 && holds_the_rest(survey, d, named, TRUE))
    return named;
  return holds_the_rest(survey, d, largest, FALSE) ? (int)largest : -1;
}

/* The best value among a place's rows that have a weight, or among all if none has. */
static guint find_best_value(Place place, guint d, const double *ranks) {
  const Record *best = place.start;
  for (const Record *record = place.start; record < place.end; record++)
    if (isnan(record->weight) == isnan(best->weight)
            ? ranks[record->values[d]] > ranks[best->values[d]]
            : isnan(best->weight))
      best = record;
  return best->values[d];
}

static EchFilter *add_filter(Survey *survey, guint d, const char *value) {
  guint column = survey->dimensions[d].column;
  EchCondition *condition = ech_condition_new(column, value);
  EchFilter *filter =
      ech_selection_add(survey->selection, survey->reading->profile, column, condition);
  ech_condition_unref(condition);
  filter->is_automatic = TRUE;

  return filter;
}

/* Keeps the rows of one value or, with -1, each place's best. */
static void keep_records(Survey *survey, guint d, const double *ranks, int value,
                         EchFilter *filter) {
  GArray *kept = g_array_new(FALSE, FALSE, sizeof(Record));
  filter->lines = value < 0 ? g_hash_table_new(NULL, NULL) : NULL;
  for (Place place = {0}; next_place(survey, &place);) {
    double best = ranks[value < 0 ? find_best_value(place, d, ranks) : (guint)value];
    for (const Record *record = place.start; record < place.end; record++) {
      if (ranks[record->values[d]] != best)
        continue;
      g_array_append_vals(kept, record, 1);
      if (filter->lines)
        g_hash_table_add(filter->lines, GUINT_TO_POINTER(record->line));
    }
  }
  g_array_unref(survey->records);
  survey->records = kept;
}

static void add_note(Survey *survey, char *note) {
  g_ptr_array_add(survey->selection->notes, note);
}

/* The best value that any place has; `n_without` counts the places that lack it. */
static guint find_top_value(const Survey *survey, guint d, const double *ranks, guint *n_places,
                            guint *n_without) {
  int top = -1;
  guint n_with = 0;
  for (Place place = {0}; next_place(survey, &place); (*n_places)++) {
    guint best = find_best_value(place, d, ranks);
    if (top < 0 || ranks[best] > ranks[top]) {
      top = (int)best;
      n_with = 0;
    }
    n_with += (int)best == top;
  }
  *n_without = *n_places - n_with;
  return top;
}

/* Places that lack the value, but lie where another has it: they were renamed or respelt. */
static guint count_renamed(const Survey *survey, guint d, const double *ranks, guint value) {
  g_autoptr(GHashTable) spots = g_hash_table_new(NULL, NULL);
  for (Place place = {0}; next_place(survey, &place);)
    if (place.start->spot && find_best_value(place, d, ranks) == value)
      g_hash_table_add(spots, GUINT_TO_POINTER(place.start->spot));
  guint count = 0;
  for (Place place = {0}; survey->is_labelled && next_place(survey, &place);)
    count += find_best_value(place, d, ranks) != value &&
             g_hash_table_contains(spots, GUINT_TO_POINTER(place.start->spot));
  return count;
}

/* A few places without the latest year have merged with others, and would count twice. Many of
 * them mean that places were counted in different years. */
static void keep_latest(Survey *survey, guint d, const double *ranks) {
  guint n_places = 0, n_without = 0, top = find_top_value(survey, d, ranks, &n_places, &n_without);
  g_autofree char *value = ech_quote_cell(get_value(survey, d, top));
  if (n_without - count_renamed(survey, d, ranks, top) <= UNUSUAL * n_places) {
    keep_records(survey, d, ranks, (int)top, add_filter(survey, d, get_value(survey, d, top)));
    add_note(survey,
             g_strdup_printf(
                 _("Places repeat, with a row for each “%s”. Only the latest, “%s”, was read."),
                 get_header(survey, d), value));
    if (n_without > 0)
      add_note(survey,
               g_strdup_printf(g_dngettext(GETTEXT_PACKAGE,
                                           "%u place has no figure for “%s”, and does not count.",
                                           "%u places have no figure for “%s”, and do not count.",
                                           n_without),
                               n_without, value));
  } else if (survey->is_labelled) {
    keep_records(survey, d, ranks, -1, add_filter(survey, d, _("The latest of each place")));
    add_note(survey, g_strdup_printf(_("Places repeat, with a row for each “%s”. Only the latest "
                                       "of each place was read, which is not always “%s”."),
                                     get_header(survey, d), value));
  }
}

static void keep_total(Survey *survey, guint d, guint total) {
  g_autofree double *ranks = g_new0(double, survey->dimensions[d].values->len);
  ranks[total] = 1;
  guint n_places = 0, n_without = 0;
  find_top_value(survey, d, ranks, &n_places, &n_without);
  n_without -= count_renamed(survey, d, ranks, total);
  g_autofree char *value = ech_quote_cell(get_value(survey, d, total));
  keep_records(
      survey, d, ranks, n_without ? -1 : (int)total,
      add_filter(survey, d,
                 n_without ? _("The total, or else the parts") : get_value(survey, d, total)));
  add_note(survey,
           g_strdup_printf(
               n_without
                   ? _("Places repeat, with a row for each “%s”. Only the total, “%s”, was read, "
                       "and the parts where a place has none.")
                   : _("Places repeat, with a row for each “%s”. Only the total, “%s”, was read."),
               get_header(survey, d), value));
}

static gboolean is_open(const Survey *survey, guint d) {
  return !ech_selection_has_column(survey->selection, survey->dimensions[d].column) &&
         varies(survey, d);
}

static void choose_values(Survey *survey) {
  for (guint d = 0; d < survey->n_dimensions; d++) {
    g_autofree double *ranks = g_new0(double, survey->dimensions[d].values->len + 1);
    if (is_open(survey, d) && rank_periods(survey, d, ranks))
      keep_latest(survey, d, ranks);
  }
  for (guint d = 0; d < survey->n_dimensions && survey->is_weighted; d++) {
    int total = is_open(survey, d) ? find_total(survey, d) : -1;
    if (total >= 0)
      keep_total(survey, d, total);
  }
}

/* Sexes and ages add up. Whether scenarios or indicators do, only the user knows. */
static void settle_the_rest(Survey *survey) {
  const char *headers[MAX_DIMENSIONS];
  guint count = 0;
  gboolean are_parts = survey->is_weighted;
  /* A table of years or sexes is a census, with names or without. */
  gboolean is_census = survey->is_labelled || survey->selection->notes->len > 0 ||
                       has_named_dimension(survey, ECH_TERM_GROUP);
  for (guint d = 0; d < survey->n_dimensions; d++) {
    guint column = survey->dimensions[d].column;
    gboolean is_group = get_terms(survey, column)[ECH_TERM_GROUP] > 0;
    if (!is_census || !varies(survey, d))
      continue;
    headers[count++] = get_header(survey, d);
    are_parts &= is_group || ech_selection_has_column(survey->selection, column);
    if (!ech_selection_has_column(survey->selection, column))
      add_filter(survey, d, NULL);
  }
  survey->selection->adds_up = count > 0 && are_parts;
  g_autofree char *list = ech_quote_list(headers, count, MAX_DIMENSIONS);
  if (count > 0)
    add_note(
        survey,
        g_strdup_printf(
            are_parts
                ? _("Places repeat, in rows that differ in %s. Each place’s rows were added up.")
                : _("Places repeat, in rows that differ in %s. Every row was counted. If they are "
                    "alternatives, keep only the rows of one value."),
            list));
}

static void settle(Survey *survey) {
  guint line = 0, n_copies = count_copies(survey, &line);
  /* Households at one postcode differ by chance, and then not all of them. */
  if (!survey->is_labelled && n_copies > UNUSUAL * survey->records->len / 4)
    return;
  choose_values(survey);
  settle_the_rest(survey);
  n_copies = count_copies(survey, &line);
  if (n_copies > 0 && survey->is_labelled && survey->is_weighted &&
      (survey->reading->repeated_id < 0 || survey->reading->ids_guessed ||
       survey->selection->adds_up))
    add_note(
        survey,
        g_strdup_printf(
            g_dngettext(GETTEXT_PACKAGE, "%u row repeats a place, and was counted too (line %u).",
                        "%u rows repeat a place, and were counted too (from line %u).", n_copies),
            n_copies, line));
}

static gboolean are_most_names_shared(const EchPlaces *places) {
  guint count = ech_places_get_count(places), step = count / MAX_PROBES + 1, n_found = 0;
  g_autoptr(GHashTable) probes = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint i = 0; i < count; i += step)
    g_hash_table_add(probes, (gpointer)ech_places_get(places, i)->name);
  g_hash_table_remove(probes, "");
  for (guint i = 0; i < count; i++)
    n_found += g_hash_table_contains(probes, ech_places_get(places, i)->name);
  return g_hash_table_size(probes) > 1 && n_found >= (1 + USUAL) * g_hash_table_size(probes);
}

/* A place's centre moves between censuses, so its rows may share only a name. Namesakes and the
 * branches of a chain do too, but they do not come once in every year. */
static void settle_years_by_name(Survey *survey) {
  guint line = 0;
  if (count_copies(survey, &line) > UNUSUAL * survey->records->len)
    return;
  for (guint d = 0; d < survey->n_dimensions; d++) {
    g_autofree double *ranks = g_new0(double, survey->dimensions[d].values->len + 1);
    if (!get_terms(survey, survey->dimensions[d].column)[ECH_TERM_PERIOD] || !is_open(survey, d) ||
        !rank_periods(survey, d, ranks))
      continue;
    guint n_places = 0, n_without = 0;
    find_top_value(survey, d, ranks, &n_places, &n_without);
    if (n_without <= UNUSUAL * n_places)
      keep_latest(survey, d, ranks);
  }
}

static gboolean run_survey(Survey survey, void (*decide)(Survey *), GError **error) {
  list_dimensions(&survey);

  survey.records = g_array_new(FALSE, FALSE, sizeof(Record));
  gboolean gathered = gather_records(&survey, error);
  if (gathered)
    decide(&survey);
  for (guint d = 0; d < survey.n_dimensions; d++) {
    g_hash_table_unref(survey.dimensions[d].indices);
    g_ptr_array_unref(survey.dimensions[d].values);
  }
  g_array_unref(survey.records);
  return gathered;
}

gboolean ech_reading_settle_repeats(EchReading *reading, gboolean *changed, GError **error) {
  const EchPlaces *places = reading->import->places;
  EchSelection *selection = reading->import->selection;
  Survey survey = {reading, selection, reading->columns[ECH_FIELD_WEIGHT] >= 0};
  /* Without weights, rows of demand are events, and each counts. */
  if (reading->import->kind == ECH_TABLE_DEMAND && !survey.is_weighted)
    return TRUE;
  guint n_filters = selection->filters->len;
  int name = reading->columns[ECH_FIELD_NAME];
  int zone = reading->columns[ECH_FIELD_ZONE];
  if (zone >= 0 && ech_profile_has_merged_cells(reading->profile, zone))
    zone = ECH_NO_COLUMN;
  const int by_name[ECH_KEY_COLUMNS] = {name, zone, ECH_NO_COLUMN, ECH_NO_COLUMN};
  memcpy(selection->key_columns, by_name, sizeof by_name);
  if (name >= 0 && ech_reading_get_match(reading, ECH_FIELD_WEIGHT, ECH_TERM_PEOPLE) &&
      has_named_dimension(&survey, ECH_TERM_PERIOD) && are_most_names_shared(places) &&
      !run_survey(survey, settle_years_by_name, error))
    return FALSE;
  choose_key(&survey);
  if (is_worth_searching(&survey) && (reading->repeated_id >= 0 || has_twins(places, name >= 0)) &&
      !run_survey(survey, settle, error))
    return FALSE;
  *changed = selection->filters->len > n_filters || selection->adds_up;
  return TRUE;
}
