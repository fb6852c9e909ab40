#include "io/table/columns/vocabulary.h"

#include <string.h>

/* Longer text is a sentence, whose start says all that is needed. */
#define MAX_NAME_CHARACTERS 100
/* Shorter words turn up inside others by chance. */
#define MIN_COMPOUND_PART 7

#define MAX_CODE_BYTES 12
#define MAX_PHRASE_WORDS 4
#define MIN_PHRASE_BYTES 4
/* The longest word that is sought in text without spaces. */
#define MAX_UNSPACED_CHARACTERS 16

enum { WORD_SURE = 2, WORD_LOOSE = 1 };

/* Letters that Unicode does not take apart, and those that Arabic, Persian and Urdu keyboards
 * write in different ways. */
static const char *respell(gunichar c) {
  static const struct {
    gunichar letter;
    const char *plain;
  } letters[] = {{0xdf, "ss"},      {0xf8, "o"},       {0x111, "dj"},     {0x131, "i"},
                 {0x142, "l"},      {0x3c2, "σ"},      {0x629, "\u0647"}, {0x6c1, "\u0647"},
                 {0x649, "\u064a"}, {0x6cc, "\u064a"}, {0x6a9, "\u0643"}, {0x640, ""}};
  for (gsize i = 0; i < G_N_ELEMENTS(letters); i++)
    if (letters[i].letter == c)
      return letters[i].plain;
  return NULL;
}

/* The scripts from India to Cambodia write their vowels as marks, which are no mere accents. */
static gboolean is_vowel_mark(gunichar c) {
  return c >= 0x900 && c < 0x1800 && g_unichar_ismark(c);
}

static gboolean is_hangul(gunichar c) { return c >= 0xac00 && c <= 0xd7a3; }

static void append_folded(GString *folded, gunichar c) {
  if (c < 128) {
    g_string_append_c(folded, g_ascii_tolower((char)c));
    return;
  }
  gunichar parts[G_UNICHAR_MAX_DECOMPOSITION_LENGTH] = {c};
  if (!is_hangul(c) && !is_vowel_mark(c))
    g_unichar_fully_decompose(c, TRUE, parts, G_N_ELEMENTS(parts));
  gunichar base = g_unichar_tolower(parts[0]);
  const char *plain = respell(base);
  if (plain)
    g_string_append(folded, plain);
  else
    g_string_append_unichar(folded, base);
}

char *ech_fold_text(const char *text) {
  GString *folded = g_string_new(NULL);
  for (; *text; text = g_utf8_next_char(text))
    if (g_unichar_isalnum(g_utf8_get_char(text)) || is_vowel_mark(g_utf8_get_char(text)))
      append_folded(folded, g_utf8_get_char(text));
  return g_string_free(folded, FALSE);
}

/* Thai, Lao, Burmese, Khmer and the scripts of East Asia run their words together. */
static gboolean is_unspaced(gunichar c) {
  return (c >= 0xe00 && c < 0x10a0) || (c >= 0x1780 && c < 0x1800) || (c >= 0x3000 && c < 0xa000) ||
         is_hangul(c);
}

/* The folded words, without digits: "totalPop_2020" has "total" and "pop". */
static GStrv split_words(const char *text) {
  g_autoptr(GString) words = g_string_new(NULL);
  gunichar before = ' ';
  for (int i = 0; *text && i < MAX_NAME_CHARACTERS; i++, text = g_utf8_next_char(text)) {
    gunichar c = g_utf8_get_char(text);
    if (is_vowel_mark(c))
      append_folded(words, c);
    if (g_unichar_ismark(c))
      continue;
    if (g_unichar_isalpha(c)) {
      if (words->len && (!g_unichar_isalpha(before) || is_unspaced(before) != is_unspaced(c) ||
                         (g_unichar_islower(before) && g_unichar_isupper(c))))
        g_string_append_c(words, ' ');
      append_folded(words, c);
    }
    before = c;
  }
  return g_strsplit(words->str, " ", -1);
}

static void add_words(GHashTable *dictionary, const char *list, EchTerm term, guint8 strength) {
  g_auto(GStrv) words = g_strsplit(list, " ", -1);
  for (GStrv word = words; *word; word++) {
    g_autofree char *folded = ech_fold_text(*word);
    EchMatches *entry = g_hash_table_lookup(dictionary, folded);
    if (!entry) {
      entry = g_new0(EchMatches, 1);
      g_hash_table_insert(dictionary, g_steal_pointer(&folded), entry);
    }
    entry->of[term] = MAX(entry->of[term], strength);
  }
}

static gpointer build_dictionary(gpointer data) {
  GHashTable *dictionary = g_hash_table_new(g_str_hash, g_str_equal);
  for (const EchWordList *list = ech_word_lists; list->words; list++)
    add_words(dictionary, list->words, list->term, list->is_loose ? WORD_LOOSE : WORD_SURE);
  return dictionary;
}

static gboolean look_up(const char *word, int quality, EchMatches *matches) {
  static GOnce once = G_ONCE_INIT;
  const EchMatches *entry = g_hash_table_lookup(g_once(&once, build_dictionary, NULL), word);
  for (EchTerm term = 0; entry && term < ECH_N_TERMS; term++)
    matches->of[term] = MAX(matches->of[term], quality * entry->of[term] / WORD_SURE);
  return entry != NULL;
}

static void look_up_parts(char *word, EchMatches *matches) {
  glong length = g_utf8_strlen(word, -1);
  char *cut = word;
  for (glong i = 0; i < length; i++, cut = g_utf8_next_char(cut)) {
    if (length - i >= MIN_COMPOUND_PART)
      look_up(cut, ECH_MATCH_COMPOUND, matches);
    if (i >= MIN_COMPOUND_PART) {
      char kept = *cut;
      *cut = '\0';
      look_up(word, ECH_MATCH_COMPOUND, matches);
      *cut = kept;
    }
  }
}

/* One character says too little, unless it marks a part, a rate or a negation. */
static void look_up_character(const char *character, EchMatches *matches) {
  static const EchTerm terms[] = {ECH_TERM_PART, ECH_TERM_RATIO, ECH_TERM_NEGATION};
  EchMatches found = {0};
  look_up(character, ECH_MATCH_WORD, &found);
  for (gsize i = 0; i < G_N_ELEMENTS(terms); i++)
    matches->of[terms[i]] = MAX(matches->of[terms[i]], found.of[terms[i]]);
}

/* No word starts inside another: the Thai for "open" ends in that for "closed". */
static void look_up_unspaced(char *run, EchMatches *matches) {
  for (char *start = run; *start;) {
    char *end = start, *next = g_utf8_next_char(start);
    for (int length = 1; *end && length <= MAX_UNSPACED_CHARACTERS; length++) {
      end = g_utf8_next_char(end);
      char kept = *end;
      *end = '\0';
      if (length == 1)
        look_up_character(start, matches);
      else if (look_up(start, ECH_MATCH_WORD, matches))
        next = end;
      *end = kept;
    }
    start = next;
  }
}

/* The phrases of several words that start with the first of these. */
static void look_up_phrases(GStrv words, EchMatches *matches) {
  g_autoptr(GString) phrase = g_string_new(words[0]);
  for (int i = 1; i < MAX_PHRASE_WORDS && words[i]; i++)
    if (g_string_append(phrase, words[i])->len >= MIN_PHRASE_BYTES)
      look_up(phrase->str, ECH_MATCH_WORD, matches);
}

EchMatches ech_match_terms(const char *text) {
  EchMatches matches = {0};
  g_auto(GStrv) words = split_words(text);
  g_autofree char *joined = g_strjoinv("", words);
  if (!*joined) {
    look_up(text, ECH_MATCH_WHOLE, &matches);
    return matches;
  }
  gboolean has_digits = strpbrk(text, "0123456789") != NULL;
  look_up(joined, has_digits ? ECH_MATCH_NUMBERED : ECH_MATCH_WHOLE, &matches);
  /* Census offices name columns by codes. */
  if (has_digits && strlen(text) <= MAX_CODE_BYTES) {
    g_autofree char *code = ech_fold_text(text);
    look_up(code, ECH_MATCH_WHOLE, &matches);
  }
  for (GStrv word = words; *word; word++) {
    look_up(*word, ECH_MATCH_WORD, &matches);
    if (word[1])
      look_up_phrases(word, &matches);
    if (is_unspaced(g_utf8_get_char(*word)))
      look_up_unspaced(*word, &matches);
    else
      look_up_parts(*word, &matches);
  }
  return matches;
}

gboolean ech_is_column_name(const char *text) {
  EchMatches matches = {0};
  g_auto(GStrv) words = split_words(text);
  if (words[0] && !words[1])
    look_up(words[0], ECH_MATCH_WHOLE, &matches);
  for (EchTerm term = 0; term < ECH_N_COLUMN_TERMS; term++)
    if (matches.of[term] == ECH_MATCH_WHOLE)
      return TRUE;
  return FALSE;
}

gboolean ech_text_matches(const char *text, const char *pattern) {
  return g_regex_match_simple(pattern, text, G_REGEX_CASELESS, 0);
}

/* A lone letter counts only as a whole header, and a lone "T" is the first such day left. */
static int find_day(GStrv days, GStrv words, const int *columns) {
  for (GStrv word = words; *word; word++) {
    if (g_utf8_strlen(*word, -1) < 3 && words[1])
      continue;
    for (int day = 0; day < ECH_DAYS; day++)
      if (columns[day] < 0 && g_str_has_prefix(days[day], *word))
        return day;
  }
  return -1;
}

guint ech_match_week(const char *const *headers, guint n_headers, int columns[ECH_DAYS]) {
  g_autoptr(GPtrArray) words = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
  for (guint i = 0; i < n_headers; i++)
    g_ptr_array_add(words, split_words(headers[i]));

  guint most = 0;
  memset(columns, -1, ECH_DAYS * sizeof *columns);
  for (const char *const *week = ech_week_words; *week && most < ECH_DAYS; week++) {
    g_auto(GStrv) days = split_words(*week);
    int found[ECH_DAYS];
    memset(found, -1, sizeof found);
    guint count = 0;
    for (guint i = 0; i < n_headers; i++) {
      int day = find_day(days, words->pdata[i], found);
      if (day >= 0) {
        found[day] = (int)i;
        count++;
      }
    }
    if (count > most) {
      most = count;
      memcpy(columns, found, sizeof found);
    }
  }
  return most;
}
