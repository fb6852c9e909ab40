/* Every likely key of the rows is looked up among every likely key of the shapes. The best pair is
 * the one that gives most shapes the same number of rows: amounts match codes by chance too, but
 * unevenly. */
#include "io/table/join/keys.h"

#include "io/table/columns/rating.h"

#include <glib/gi18n-lib.h>

#define DIGITS "0123456789"
#define MAX_KEY_BYTES 200
#define MAX_KEY_COLUMNS 48
#define MAX_SPLIT_COLUMNS 8
#define MAX_CODE_DIGITS 20
#define SAMPLED_SHAPES 400
#define MAX_USUAL_ROWS 256
/* Shares of the rows or of the shapes, whichever are fewer. */
#define LEAST_SHARE 0.3
#define SURE_SHARE 0.98
/* A rival this near the best must not disagree with it on more than a few shapes. */
#define RIVAL_SHARE 0.95
#define FEW_SHARE 0.1

/* Keys as text */

/* The length of a whole number, which a spreadsheet may have ended with ".0"; else 0. */
static gsize measure_digits(const char *cell) {
  gsize length = strspn(cell, DIGITS);
  return !cell[length] || g_str_equal(cell + length, ".0") ? length : 0;
}

static const char *find_last_digits(const char *cell) {
  const char *start = cell + strlen(cell);
  while (start > cell && g_ascii_isdigit(start[-1]))
    start--;
  return start;
}

/* "1400000US39049" has a prefix, but "Tract 1.10" and "Ward 5" are names. */
static gboolean has_prefix(const char *cell) {
  const char *digits = find_last_digits(cell);
  return digits > cell && *digits && !strchr(cell, ' ') && !strchr(".,", digits[-1]);
}

static void append_part(GString *text, const char *cell, guint width) {
  gsize length = measure_digits(cell);
  for (gsize i = length; length > 0 && i < width; i++)
    g_string_append_c(text, '0');
  if (length > 0) {
    g_string_append_len(text, cell, (gssize)length);
  } else {
    g_autofree char *folded = ech_fold_text(cell);
    g_string_append(text, folded);
  }
}

void ech_key_write(const EchKey *key, const EchRow *row, GString *text) {
  g_string_truncate(text, 0);
  for (guint part = 0; part < key->n_parts; part++) {
    const char *cell = ech_row_get(row, (int)key->columns[part]);
    if (!*cell || strlen(cell) > MAX_KEY_BYTES) {
      g_string_truncate(text, 0);
      return;
    }
    append_part(text, key->drops_prefix ? find_last_digits(cell) : cell, key->widths[part]);
  }
  if (text->len > 1)
    g_string_erase(text, 0, (gssize)MIN(strspn(text->str, "0"), text->len - 1));
}

char *ech_key_dup_name(const EchKey *key, GStrv headers) {
  GString *name = g_string_new(NULL);
  for (guint part = 0; part < key->n_parts; part++)
    g_string_append_printf(name, "%s%s", part ? "+" : "", headers[key->columns[part]]);
  return g_string_free(name, FALSE);
}

/* What a sample of a column holds. */
typedef struct {
  guint filled, whole, fractions, prefixed, with_digits, width;
} Looks;

static void look_at(Looks *looks, const char *cell) {
  gsize length = measure_digits(cell);
  looks->filled += *cell != '\0';
  looks->whole += length > 0;
  looks->fractions +=
      *cell && !length && !cell[strspn(cell, DIGITS ".,-")] && strpbrk(cell, ".,") &&
      strpbrk(cell, ".,") == strrchr(cell, *strpbrk(cell, ".,")) && !strchr(cell + 1, '-');
  looks->prefixed += has_prefix(cell);
  looks->with_digits += strpbrk(cell, DIGITS) != NULL;
  looks->width = MAX(looks->width, length <= MAX_CODE_DIGITS ? length : 0);
}

/* The shapes' keys */

typedef struct {
  EchKey key;
  GHashTable *shapes;
  guint *next;
  gboolean is_serial, is_name;
} Index;

static void clear_index(gpointer data) {
  g_hash_table_unref(((Index *)data)->shapes);
  g_free(((Index *)data)->next);
}

static EchRow get_shape_row(const EchBoundaries *boundaries, guint shape) {
  return (EchRow){0, boundaries->n_columns,
                  (const char *const *)boundaries->cells->pdata +
                      (gsize)shape * boundaries->n_columns};
}

static void add_index(GArray *indices, const EchBoundaries *boundaries, EchKey key,
                      gboolean is_name) {
  guint count = ech_places_get_count(boundaries->places);
  Index index = {key, g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                 g_new0(guint, count), TRUE, is_name};
  g_autoptr(GString) text = g_string_new(NULL);
  for (guint shape = count; shape-- > 0;) {
    EchRow row = get_shape_row(boundaries, shape);
    ech_key_write(&key, &row, text);
    index.is_serial &= measure_digits(text->str) > 0 &&
                       g_ascii_strtoull(text->str, NULL, 10) - shape <= 1 &&
                       strcmp(row.cells[key.columns[0]], text->str) == 0;
    if (text->len == 0)
      continue;
    index.next[shape] = GPOINTER_TO_UINT(g_hash_table_lookup(index.shapes, text->str));
    g_hash_table_insert(index.shapes, g_strdup(text->str), GUINT_TO_POINTER(shape + 1));
  }
  g_array_append_val(indices, index);
}

static void index_column(GArray *indices, const EchBoundaries *boundaries, guint column,
                         gboolean is_given) {
  guint count = ech_places_get_count(boundaries->places), step = count / SAMPLED_SHAPES + 1;
  g_autoptr(GHashTable) values = g_hash_table_new(g_str_hash, g_str_equal);
  Looks looks = {0};
  for (guint shape = 0; shape < count; shape += step) {
    look_at(&looks, ech_boundaries_get_cell(boundaries, shape, column));
    g_hash_table_add(values, (char *)ech_boundaries_get_cell(boundaries, shape, column));
  }
  if (!is_given && (looks.filled == 0 || 2 * g_hash_table_size(values) < looks.filled ||
                    2 * looks.fractions > looks.filled))
    return;
  gboolean is_name = 2 * looks.with_digits <= looks.filled ||
                     strchr(ech_boundaries_get_cell(boundaries, 0, column), ' ');
  add_index(indices, boundaries, (EchKey){1, {column}}, is_name);
  if (2 * looks.prefixed > looks.filled)
    add_index(indices, boundaries, (EchKey){1, {column}, .drops_prefix = TRUE}, FALSE);
}

/* The search */

typedef struct {
  EchKey key;
  const Index *index;
  guint *n_rows, *lines; /* by shape; NULL until a row matches */
  guint usual_n_rows;
  double score;
} Pair;

static void clear_pair(gpointer data) {
  g_free(((Pair *)data)->n_rows);
  g_free(((Pair *)data)->lines);
}

typedef struct {
  EchReading *reading;
  const EchBoundaries *boundaries;
  GArray *indices, *pairs; /* the second has a run of the first's length for each key of the rows */
  guint n_shapes, n_rows;
  gboolean is_given;
} Search;

static Looks look_at_column(const EchProfile *profile, guint column) {
  Looks looks = {0};
  for (guint i = profile->data_row; i < profile->sample->len; i++)
    look_at(&looks, ech_row_get(ech_profile_get_row(profile, i), (int)column));
  return looks;
}

static void add_key(Search *search, EchKey key) {
  for (guint i = 0; i < search->indices->len; i++)
    g_array_append_vals(search->pairs, &(Pair){key, &g_array_index(search->indices, Index, i)}, 1);
}

/* The top of the table may lack the widest codes, or all may have lost their zeros. */
static void add_forms(Search *search, EchKey key) {
  const EchProfile *profile = search->reading->profile;
  Looks last = look_at_column(profile, key.columns[key.n_parts - 1]);
  for (guint part = 1; part < key.n_parts; part++)
    key.widths[part] = look_at_column(profile, key.columns[part]).width;
  add_key(search, key);
  for (guint more = 1; key.n_parts > 1 && last.width > 0 && more <= 2; more++) {
    key.widths[key.n_parts - 1]++;
    add_key(search, key);
  }
  key.drops_prefix = TRUE;
  if (key.n_parts == 1 && 2 * last.prefixed > last.filled)
    add_key(search, key);
}

static gboolean may_be_key(const EchReading *reading, guint column) {
  Looks looks = look_at_column(reading->profile, column);
  double rating = ech_rate_weight(reading, column, 0);
  return looks.filled > 0 && 2 * looks.fractions <= looks.filled &&
         reading->columns[ECH_FIELD_WEIGHT] != (int)column &&
         !(2 * looks.whole > looks.filled && rating >= ECH_MATCH_COMPOUND &&
           rating >= ech_reading_rate_best(reading, ech_rate_weight, 0));
}

static void add_whole_keys(Search *search) {
  const EchProfile *profile = search->reading->profile;
  for (guint column = 0, count = 0; column < profile->n_columns && count < MAX_KEY_COLUMNS;
       column++) {
    if (!may_be_key(search->reading, column))
      continue;
    add_forms(search, (EchKey){1, {column}});
    count++;
  }
}

/* The parts of a code stand near each other, and the larger area mostly comes first. */
static void add_split_keys(Search *search) {
  const EchProfile *profile = search->reading->profile;
  guint parts[MAX_SPLIT_COLUMNS], count = 0;
  for (guint column = 0; column < profile->n_columns && count < MAX_SPLIT_COLUMNS; column++) {
    Looks looks = look_at_column(profile, column);
    if (2 * looks.whole > looks.filled && may_be_key(search->reading, column))
      parts[count++] = column;
  }
  for (guint first = 0; first < count; first++) {
    for (guint second = first > 0 ? first - 1 : 0; second < MIN(first + 4, count); second++)
      if (second != first)
        add_forms(search, (EchKey){2, {parts[first], parts[second]}});
    if (first + 2 < count)
      add_forms(search, (EchKey){3, {parts[first], parts[first + 1], parts[first + 2]}});
  }
}

static void tally_row(Search *search, const EchRow *row, guint first_pair, GString *text) {
  for (guint i = first_pair; i < search->pairs->len; i++) {
    Pair *pair = &g_array_index(search->pairs, Pair, i);
    if (i % search->indices->len == 0)
      ech_key_write(&pair->key, row, text);
    /* "E01" and "W01" are different places. */
    if ((pair->key.drops_prefix && pair->index->key.drops_prefix) ||
        (pair->key.n_parts > 1 && pair->index->is_name && !search->is_given))
      continue;
    guint shape = GPOINTER_TO_UINT(g_hash_table_lookup(pair->index->shapes, text->str));
    if (!shape)
      continue;
    if (!pair->n_rows) {
      pair->n_rows = g_new0(guint, search->n_shapes);
      pair->lines = g_new0(guint, search->n_shapes);
    }
    if (pair->n_rows[shape - 1]++ == 0)
      pair->lines[shape - 1] = row->line;
  }
}

/* Row numbers match any other numbers, so they count only under the same header. */
static gboolean is_chance(const Search *search, const Pair *pair) {
  if (search->is_given || !pair->index->is_serial)
    return FALSE;
  g_autofree char *own = ech_fold_text(search->reading->profile->headers[pair->key.columns[0]]);
  g_autofree char *other = ech_fold_text(search->boundaries->headers[pair->index->key.columns[0]]);
  return pair->key.n_parts > 1 || !g_str_equal(own, other);
}

static void score_pair(const Search *search, Pair *pair) {
  guint shapes_with[MAX_USUAL_ROWS + 1] = {0};
  if (!pair->n_rows || is_chance(search, pair))
    return;
  for (guint shape = 0; shape < search->n_shapes; shape++)
    shapes_with[MIN(pair->n_rows[shape], MAX_USUAL_ROWS)]++;
  pair->usual_n_rows = 1;
  for (guint count = 2; count <= MAX_USUAL_ROWS; count++)
    if (shapes_with[count] > MAX(shapes_with[pair->usual_n_rows], 1))
      pair->usual_n_rows = count;
  /* Among equals, a code beats a name, and a whole one beats one in parts. */
  pair->score = shapes_with[pair->usual_n_rows] + 0.5 * !pair->index->is_name +
                0.2 * (pair->usual_n_rows == 1) + 0.1 / pair->key.n_parts +
                0.01 * !pair->index->key.drops_prefix;
}

/* Scores the pairs from `first_pair` on. */
static gboolean try_pairs(Search *search, guint first_pair, GError **error) {
  EchReading *reading = search->reading;
  EchSelection *selection = reading->import->selection;
  g_autoptr(GString) text = g_string_new(NULL);
  GError *failure = NULL;
  const EchRow *row = NULL;
  search->n_rows = 0;
  ech_selection_rewind(selection);
  ech_rows_rewind(reading->rows);
  for (guint i = 0; i < ECH_MAX_ROWS && (row = ech_rows_next(reading->rows, &failure)); i++) {
    if (i < reading->profile->data_row)
      continue;
    row = selection->filters->len > 0 ? ech_selection_apply(row, selection) : row;
    search->n_rows += row != NULL;
    if (row)
      tally_row(search, row, first_pair, text);
  }
  for (guint i = first_pair; i < search->pairs->len; i++)
    score_pair(search, &g_array_index(search->pairs, Pair, i));
  if (failure)
    g_propagate_error(error, failure);
  return !failure;
}

/* NULL unless it matches this share. */
static Pair *find_best(const Search *search, double share) {
  Pair *best = NULL;
  for (guint i = 0; i < search->pairs->len; i++) {
    Pair *pair = &g_array_index(search->pairs, Pair, i);
    if (pair->score >= 1 && (!best || pair->score > best->score))
      best = pair;
  }
  return best && best->score >= share * MIN(search->n_rows / best->usual_n_rows, search->n_shapes)
             ? best
             : NULL;
}

static const Pair *find_rival(const Search *search, const Pair *best) {
  for (guint i = 0; i < search->pairs->len; i++) {
    const Pair *pair = &g_array_index(search->pairs, Pair, i);
    if (pair->score < 1 || (guint)pair->score < RIVAL_SHARE * (guint)best->score)
      continue;
    guint n_different = 0;
    for (guint shape = 0; shape < search->n_shapes; shape++)
      n_different += pair->n_rows[shape] == pair->usual_n_rows &&
                     best->n_rows[shape] == best->usual_n_rows &&
                     pair->lines[shape] != best->lines[shape];
    if (n_different > FEW_SHARE * best->score)
      return pair;
  }
  return NULL;
}

static char *describe_pair(const Search *search, const Pair *pair) {
  g_autofree char *own = ech_key_dup_name(&pair->key, search->reading->profile->headers);
  return g_strconcat(own, "=", search->boundaries->headers[pair->index->key.columns[0]], NULL);
}

static Pair *choose_pair(Search *search) {
  const char *file = search->boundaries->file;
  Pair *best = find_best(search, search->is_given || !file ? 0 : LEAST_SHARE);
  if (!best) {
    if (file)
      ech_reading_ask(search->reading, ECH_ASK_COLUMNS,
                      _("No codes or names in the table match those in %s. Check that both are of "
                        "the same areas and year, or give the keys as COLUMN=COLUMN."),
                      file);
    else
      ech_reading_ask(search->reading, ECH_ASK_COLUMNS,
                      _("No names in the table match the built-in towns."));
    return NULL;
  }
  const Pair *rival = find_rival(search, best);
  if (!rival)
    return best;
  g_autofree char *one = describe_pair(search, best), *other = describe_pair(search, rival);
  ech_reading_ask(search->reading, ECH_ASK_COLUMNS,
                  _("The keys “%s” and “%s” both fit, but pair the rows with different shapes. "
                    "Give the keys to use."),
                  one, other);
  return NULL;
}

/* Keys that the user gave */

static gboolean add_given_key(Search *search, const char *names) {
  const EchProfile *profile = search->reading->profile;
  const char *const *headers = (const char *const *)profile->headers;
  gboolean is_whole = g_strv_contains(headers, names);
  g_auto(GStrv) parts = g_strsplit(names, "+", is_whole ? 1 : ECH_MAX_KEY_PARTS);
  EchKey key = {0};
  for (GStrv part = parts; *part; part++) {
    int column = ech_find_column(headers, profile->n_columns, g_strstrip(*part));
    if (column < 0)
      return ech_reading_ask(search->reading, ECH_ASK_COLUMNS, _("There is no column “%s”."),
                             *part);
    key.columns[key.n_parts++] = column;
  }
  add_forms(search, key);
  return TRUE;
}

static gboolean use_given_keys(Search *search, const char *keys) {
  const EchBoundaries *boundaries = search->boundaries;
  g_auto(GStrv) sides = g_strsplit(keys, "=", 2);
  if (!sides[1] || !*g_strstrip(sides[0]))
    return ech_reading_ask(search->reading, ECH_ASK_COLUMNS,
                           _("“%s” does not give keys. Write the table’s column, then the "
                             "shapes’, as in CODE=GEOID or STATE+COUNTY=GEOID."),
                           keys);
  int column = ech_find_column((const char *const *)boundaries->headers, boundaries->n_columns,
                               g_strstrip(sides[1]));
  if (column < 0) {
    g_autofree char *list = ech_quote_list((const char *const *)boundaries->headers,
                                           boundaries->n_columns, MAX_KEY_COLUMNS / 2);
    return ech_reading_ask(search->reading, ECH_ASK_COLUMNS,
                           _("The shapes have no column “%s”, only %s."), sides[1], list);
  }
  index_column(search->indices, boundaries, column, TRUE);
  return add_given_key(search, sides[0]);
}

static gboolean search_keys(Search *search, GError **error) {
  for (guint i = 0; i < search->boundaries->n_columns && search->indices->len < MAX_KEY_COLUMNS;
       i++)
    index_column(search->indices, search->boundaries, i, FALSE);
  int chosen = search->reading->columns[ECH_FIELD_POSITION];
  if (chosen >= 0)
    add_forms(search, (EchKey){1, {chosen}});
  else
    add_whole_keys(search);
  if (!try_pairs(search, 0, error))
    return FALSE;
  const Pair *sure = find_best(search, SURE_SHARE);
  if (chosen >= 0 || !search->boundaries->file || (sure && !sure->index->is_name))
    return TRUE;
  guint n_whole = search->pairs->len;
  add_split_keys(search);
  return n_whole == search->pairs->len || try_pairs(search, n_whole, error);
}

EchMatching *ech_matching_find(EchReading *reading, const EchBoundaries *boundaries,
                               GError **error) {
  g_autoptr(GArray) indices = g_array_new(FALSE, FALSE, sizeof(Index));
  g_autoptr(GArray) pairs = g_array_new(FALSE, FALSE, sizeof(Pair));
  g_array_set_clear_func(indices, clear_index);
  g_array_set_clear_func(pairs, clear_pair);
  const char *keys = reading->options->keys;
  Search search = {reading,
                   boundaries,
                   indices,
                   pairs,
                   ech_places_get_count(boundaries->places),
                   .is_given = keys && *keys};
  if (search.is_given ? !use_given_keys(&search, keys) || !try_pairs(&search, 0, error)
                      : !search_keys(&search, error))
    return NULL;
  Pair *best = choose_pair(&search);
  if (!best)
    return NULL;
  EchMatching *matching = g_new(EchMatching, 1);
  *matching = (EchMatching){best->key,
                            best->index->key,
                            best->index->is_name,
                            g_hash_table_ref(best->index->shapes),
                            g_memdup2(best->index->next, search.n_shapes * sizeof(guint)),
                            g_steal_pointer(&best->n_rows),
                            best->usual_n_rows};
  return matching;
}

void ech_matching_free(EchMatching *matching) {
  g_hash_table_unref(matching->shapes);
  g_free(matching->next);
  g_free(matching->n_rows);
  g_free(matching);
}
