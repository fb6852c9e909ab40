/* Decides which of a place's rows count: the latest period, the total, or the sum of the parts. */
#include "io/table/repeats/breakdown.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* The records of one place. */
typedef struct {
  const EchPartRow *start, *end;
} EchPlaceRows;

static gboolean next_place(const EchBreakdown *breakdown, EchPlaceRows *place) {
  if (breakdown->records->len == 0)
    return FALSE;
  const EchPartRow *first = (const EchPartRow *)breakdown->records->data,
                   *last = first + breakdown->records->len;
  place->start = place->end = place->end ? place->end : first;
  while (place->end < last && place->end->key == place->start->key)
    place->end++;
  return place->start < last;
}

/* Whether the column differs among the rows of half the places that have several, or more. */
static gboolean varies(const EchBreakdown *breakdown, guint d) {
  guint n_repeated = 0, n_varied = 0;
  for (EchPlaceRows place = {0}; next_place(breakdown, &place);) {
    const EchPartRow *record = place.start;
    while (record < place.end && record->values[d] == place.start->values[d])
      record++;
    n_repeated += place.end - place.start > 1;
    n_varied += record < place.end;
  }
  return !breakdown->dimensions[d].overflows && n_varied > 0 && 2 * n_varied >= n_repeated;
}

/* The rows that no dimension tells from the row before. */
static guint count_copies(const EchBreakdown *breakdown, guint *first_line) {
  guint count = 0;
  for (guint i = 1; i < breakdown->records->len; i++) {
    const EchPartRow *record = &g_array_index(breakdown->records, EchPartRow, i);
    if (ech_part_rows_compare(record - 1, record) != 0 || !(record->weight > 0))
      continue;
    *first_line = count++ ? MIN(*first_line, record->line) : record->line;
  }
  return count;
}

static const char *get_value(const EchBreakdown *breakdown, guint d, guint value) {
  return breakdown->dimensions[d].values->pdata[value];
}

static const char *get_header(const EchBreakdown *breakdown, guint d) {
  return breakdown->reading->profile->headers[breakdown->dimensions[d].column];
}

/* Within a year, dates that start with it sort as text; others keep the file's order. */
static double rank_period(const GPtrArray *values, guint value) {
  const char *text = values->pdata[value];
  double number = 0;
  int year = ech_find_year(text);
  if (!year)
    return ech_parse_number(text, '.', &number) ? fmax(number, 0) : 0;
  if (strspn(text, "0123456789") != 4)
    return year + (double)value / ECH_MAX_DIMENSION_VALUES;
  guint n_earlier = 0;
  for (guint i = 0; i < values->len; i++)
    n_earlier += strcmp(values->pdata[i], text) < 0;
  return year + (double)n_earlier / ECH_MAX_DIMENSION_VALUES;
}

/* Later is higher. Months of visits or sales are parts of a whole, unlike months of people. */
static gboolean rank_periods(const EchBreakdown *breakdown, guint d, double *ranks) {
  const EchDimension *dimension = &breakdown->dimensions[d];
  const guint8 *terms = ech_breakdown_get_terms(breakdown, dimension->column);
  guint n_values = dimension->values->len, n_dated = 0;
  gboolean shares_year = FALSE;
  for (guint i = 0; i < n_values; i++) {
    const char *text = get_value(breakdown, d, i);
    ranks[i] =
        terms[ECH_TERM_PERIOD] || ech_find_year(text) ? rank_period(dimension->values, i) : 0;
    n_dated += ranks[i] > 0;
    for (guint j = 0; j < i && ranks[i] > 0; j++)
      shares_year |= floor(ranks[j]) == floor(ranks[i]);
  }
  gboolean counts_flow =
      breakdown->is_weighted &&
      !ech_reading_get_match(breakdown->reading, ECH_FIELD_WEIGHT, ECH_TERM_PEOPLE);

  return n_dated >= 2 && 2 * n_dated > n_values && !(shares_year && counts_flow) &&
         !terms[ECH_TERM_GROUP];
}

/* Whether, at the usual place, one value's rows hold as much as all the others together or, for a
 * value that is named as the whole, as any other. */
static gboolean holds_the_rest(const EchBreakdown *breakdown, guint d, guint value,
                               gboolean is_named) {
  guint n_places = 0, n_fitting = 0;
  for (EchPlaceRows place = {0}; next_place(breakdown, &place);) {
    double own = 0, rest = 0, most = 0;
    for (const EchPartRow *record = place.start; record < place.end; record++) {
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
  return n_fitting > (is_named ? 0 : 1) && n_fitting >= ECH_USUAL_SHARE * n_places;
}

/* "Population" and "Total population", but not "Urban population". */
static gboolean is_whole_population(const char *text) {
  EchMatches matches = ech_match_terms(text);
  return matches.of[ECH_TERM_PEOPLE] >= ECH_MATCH_NUMBERED ||
         matches.of[ECH_TERM_TOTAL] >= ECH_MATCH_WORD;
}

/* The value that stands for the whole: by its words, or as the largest, by its sums. */
static int find_total(const EchBreakdown *breakdown, guint d) {
  guint n_values = breakdown->dimensions[d].values->len, largest = 0;
  g_autofree double *sums = g_new0(double, n_values);
  for (guint i = 0; i < breakdown->records->len; i++) {
    const EchPartRow *record = &g_array_index(breakdown->records, EchPartRow, i);
    sums[record->values[d]] += isnan(record->weight) ? 0 : record->weight;
  }
  int named = -1, people = -1;
  for (guint i = 0; i < n_values; i++) {
    const char *text = get_value(breakdown, d, i);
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
  if (people >= 0 &&
      !ech_reading_get_match(breakdown->reading, ECH_FIELD_WEIGHT, ECH_TERM_PEOPLE) &&
      is_whole_population(get_value(breakdown, d, people)))
    return people;
  if (named >= 0 && holds_the_rest(breakdown, d, named, TRUE))
    return named;
  return holds_the_rest(breakdown, d, largest, FALSE) ? (int)largest : -1;
}

/* The best value among a place's rows that have a weight, or among all if none has. */
static guint find_best_value(EchPlaceRows place, guint d, const double *ranks) {
  const EchPartRow *best = place.start;
  for (const EchPartRow *record = place.start; record < place.end; record++)
    if (isnan(record->weight) == isnan(best->weight)
            ? ranks[record->values[d]] > ranks[best->values[d]]
            : isnan(best->weight))
      best = record;
  return best->values[d];
}

static EchFilter *add_filter(EchBreakdown *breakdown, guint d, const char *value) {
  guint column = breakdown->dimensions[d].column;
  EchCondition *condition = ech_condition_new(column, value);
  EchFilter *filter =
      ech_selection_add(breakdown->selection, breakdown->reading->profile, column, condition);
  ech_condition_unref(condition);
  filter->is_automatic = TRUE;

  return filter;
}

/* Keeps the rows of one value or, with -1, each place's best. */
static void keep_records(EchBreakdown *breakdown, guint d, const double *ranks, int value,
                         EchFilter *filter) {
  GArray *kept = g_array_new(FALSE, FALSE, sizeof(EchPartRow));
  filter->lines = value < 0 ? g_hash_table_new(NULL, NULL) : NULL;
  for (EchPlaceRows place = {0}; next_place(breakdown, &place);) {
    double best = ranks[value < 0 ? find_best_value(place, d, ranks) : (guint)value];
    for (const EchPartRow *record = place.start; record < place.end; record++) {
      if (ranks[record->values[d]] != best)
        continue;
      g_array_append_vals(kept, record, 1);
      if (filter->lines)
        g_hash_table_add(filter->lines, GUINT_TO_POINTER(record->line));
    }
  }
  g_array_unref(breakdown->records);
  breakdown->records = kept;
}

static void add_note(EchBreakdown *breakdown, char *note) {
  g_ptr_array_add(breakdown->selection->notes, note);
}

/* The best value that any place has; `n_without` counts the places that lack it. */
static guint find_top_value(const EchBreakdown *breakdown, guint d, const double *ranks,
                            guint *n_places, guint *n_without) {
  int top = -1;
  guint n_with = 0;
  for (EchPlaceRows place = {0}; next_place(breakdown, &place); (*n_places)++) {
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
static guint count_renamed(const EchBreakdown *breakdown, guint d, const double *ranks,
                           guint value) {
  g_autoptr(GHashTable) spots = g_hash_table_new(NULL, NULL);
  for (EchPlaceRows place = {0}; next_place(breakdown, &place);)
    if (place.start->spot && find_best_value(place, d, ranks) == value)
      g_hash_table_add(spots, GUINT_TO_POINTER(place.start->spot));
  guint count = 0;
  for (EchPlaceRows place = {0}; breakdown->is_labelled && next_place(breakdown, &place);)
    count += find_best_value(place, d, ranks) != value &&
             g_hash_table_contains(spots, GUINT_TO_POINTER(place.start->spot));
  return count;
}

/* A few places without the latest year have merged with others, and would count twice. Many of
 * them mean that places were counted in different years. */
static void keep_latest(EchBreakdown *breakdown, guint d, const double *ranks) {
  guint n_places = 0, n_without = 0,
        top = find_top_value(breakdown, d, ranks, &n_places, &n_without);
  g_autofree char *value = ech_quote_cell(get_value(breakdown, d, top));
  if (n_without - count_renamed(breakdown, d, ranks, top) <= ECH_UNUSUAL_SHARE * n_places) {
    keep_records(breakdown, d, ranks, (int)top,
                 add_filter(breakdown, d, get_value(breakdown, d, top)));
    add_note(breakdown,
             g_strdup_printf(
                 _("Places repeat, with a row for each “%s”. Only the latest, “%s”, was read."),
                 get_header(breakdown, d), value));
    if (n_without > 0)
      add_note(breakdown,
               g_strdup_printf(g_dngettext(GETTEXT_PACKAGE,
                                           "%u place has no figure for “%s”, and does not count.",
                                           "%u places have no figure for “%s”, and do not count.",
                                           n_without),
                               n_without, value));
  } else if (breakdown->is_labelled) {
    keep_records(breakdown, d, ranks, -1, add_filter(breakdown, d, _("The latest of each place")));
    add_note(breakdown,
             g_strdup_printf(_("Places repeat, with a row for each “%s”. Only the latest "
                               "of each place was read, which is not always “%s”."),
                             get_header(breakdown, d), value));
  }
}

static void keep_total(EchBreakdown *breakdown, guint d, guint total) {
  g_autofree double *ranks = g_new0(double, breakdown->dimensions[d].values->len);
  ranks[total] = 1;
  guint n_places = 0, n_without = 0;
  find_top_value(breakdown, d, ranks, &n_places, &n_without);
  n_without -= count_renamed(breakdown, d, ranks, total);
  g_autofree char *value = ech_quote_cell(get_value(breakdown, d, total));
  keep_records(
      breakdown, d, ranks, n_without ? -1 : (int)total,
      add_filter(breakdown, d,
                 n_without ? _("The total, or else the parts") : get_value(breakdown, d, total)));
  add_note(breakdown,
           g_strdup_printf(
               n_without
                   ? _("Places repeat, with a row for each “%s”. Only the total, “%s”, was read, "
                       "and the parts where a place has none.")
                   : _("Places repeat, with a row for each “%s”. Only the total, “%s”, was read."),
               get_header(breakdown, d), value));
}

static gboolean is_open(const EchBreakdown *breakdown, guint d) {
  return !ech_selection_has_column(breakdown->selection, breakdown->dimensions[d].column) &&
         varies(breakdown, d);
}

static void choose_values(EchBreakdown *breakdown) {
  for (guint d = 0; d < breakdown->n_dimensions; d++) {
    g_autofree double *ranks = g_new0(double, breakdown->dimensions[d].values->len + 1);
    if (is_open(breakdown, d) && rank_periods(breakdown, d, ranks))
      keep_latest(breakdown, d, ranks);
  }
  for (guint d = 0; d < breakdown->n_dimensions && breakdown->is_weighted; d++) {
    int total = is_open(breakdown, d) ? find_total(breakdown, d) : -1;
    if (total >= 0)
      keep_total(breakdown, d, total);
  }
}

/* Sexes and ages add up. Whether scenarios or indicators do, only the user knows. */
static void settle_the_rest(EchBreakdown *breakdown) {
  const char *headers[ECH_MAX_DIMENSIONS];
  guint count = 0;
  gboolean are_parts = breakdown->is_weighted;
  /* A table of years or sexes is a census, with names or without. */
  gboolean is_census = breakdown->is_labelled || breakdown->selection->notes->len > 0 ||
                       ech_breakdown_has_named_dimension(breakdown, ECH_TERM_GROUP);
  for (guint d = 0; d < breakdown->n_dimensions; d++) {
    guint column = breakdown->dimensions[d].column;
    gboolean is_group = ech_breakdown_get_terms(breakdown, column)[ECH_TERM_GROUP] > 0;
    if (!is_census || !varies(breakdown, d))
      continue;
    headers[count++] = get_header(breakdown, d);
    are_parts &= is_group || ech_selection_has_column(breakdown->selection, column);
    if (!ech_selection_has_column(breakdown->selection, column))
      add_filter(breakdown, d, NULL);
  }
  breakdown->selection->adds_up = count > 0 && are_parts;
  g_autofree char *list = ech_quote_list(headers, count, ECH_MAX_DIMENSIONS);
  if (count > 0)
    add_note(
        breakdown,
        g_strdup_printf(
            are_parts
                ? _("Places repeat, in rows that differ in %s. Each place’s rows were added up.")
                : _("Places repeat, in rows that differ in %s. Every row was counted. If they are "
                    "alternatives, keep only the rows of one value."),
            list));
}

void ech_breakdown_settle(EchBreakdown *breakdown) {
  guint line = 0, n_copies = count_copies(breakdown, &line);
  /* Households at one postcode differ by chance, and then not all of them. */
  if (!breakdown->is_labelled && n_copies > ECH_UNUSUAL_SHARE * breakdown->records->len / 4)
    return;
  choose_values(breakdown);
  settle_the_rest(breakdown);
  n_copies = count_copies(breakdown, &line);
  if (n_copies > 0 && breakdown->is_labelled && breakdown->is_weighted &&
      (breakdown->reading->repeated_id < 0 || breakdown->reading->ids_guessed ||
       breakdown->selection->adds_up))
    add_note(
        breakdown,
        g_strdup_printf(
            g_dngettext(GETTEXT_PACKAGE, "%u row repeats a place, and was counted too (line %u).",
                        "%u rows repeat a place, and were counted too (from line %u).", n_copies),
            n_copies, line));
}

/* A place's centre moves between censuses, so its rows may share only a name. Namesakes and the
 * branches of a chain do too, but they do not come once in every year. */
void ech_breakdown_settle_years_by_name(EchBreakdown *breakdown) {
  guint line = 0;
  if (count_copies(breakdown, &line) > ECH_UNUSUAL_SHARE * breakdown->records->len)
    return;
  for (guint d = 0; d < breakdown->n_dimensions; d++) {
    g_autofree double *ranks = g_new0(double, breakdown->dimensions[d].values->len + 1);
    if (!ech_breakdown_get_terms(breakdown, breakdown->dimensions[d].column)[ECH_TERM_PERIOD] ||
        !is_open(breakdown, d) || !rank_periods(breakdown, d, ranks))
      continue;
    guint n_places = 0, n_without = 0;
    find_top_value(breakdown, d, ranks, &n_places, &n_without);
    if (n_without <= ECH_UNUSUAL_SHARE * n_places)
      keep_latest(breakdown, d, ranks);
  }
}
