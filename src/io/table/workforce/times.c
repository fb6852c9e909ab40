#include "io/table/workforce/times.h"

#include "io/table/columns/vocabulary.h"

#include <string.h>

#define HOUR 60
#define WEEKDAYS 0x1f
#define WEEKEND 0x60
#define MAX_WORDS 32
/* A shift that starts between these hours is a night, whatever it is called. */
#define NIGHT_FROM (18 * HOUR)
#define NIGHT_UNTIL (4 * HOUR)

#define CLOCK "(\\d{1,2})(?:[:.h]?(\\d\\d))?(?::00)?\\s*(?:([ap])\\.?m?\\b\\.?|h\\b)?"
#define RANGE_WORDS "^\\s*(-|–|—|\\.\\.|to|thru|through|bis|à|a|au|al|till?|t/m|do|до|по)\\s*$"

typedef struct {
  int start, end; /* bytes in the text */
} Span;

/* Runs of letters and runs of digits, also cut where a capital follows a small letter. */
static guint split(const char *text, Span spans[MAX_WORDS]) {
  guint count = 0;
  gunichar before = ' ';
  for (const char *at = text; *at; at = g_utf8_next_char(at)) {
    gunichar c = g_utf8_get_char(at);
    if (g_unichar_ismark(c) && g_unichar_isalnum(before)) {
      spans[count - 1].end = (int)(g_utf8_next_char(at) - text);
      continue;
    }
    gboolean starts = !g_unichar_isalnum(before) ||
                      g_unichar_isdigit(before) != g_unichar_isdigit(c) ||
                      (g_unichar_islower(before) && g_unichar_isupper(c));
    before = c;
    if (!g_unichar_isalnum(c))
      continue;
    if (starts && count == MAX_WORDS)
      break;
    if (starts)
      spans[count++].start = (int)(at - text);
    spans[count - 1].end = (int)(g_utf8_next_char(at) - text);
  }
  return count;
}

static char *dup_span(const char *text, Span span) {
  return g_strndup(text + span.start, span.end - span.start);
}

static char *fold_span(const char *text, Span span) {
  g_autofree char *word = dup_span(text, span);
  return ech_fold_text(word);
}

static void blank_out(char *text, Span span) {
  memset(text + span.start, ' ', span.end - span.start);
}

/* Compiles the pattern once, as every row of a long table asks for it. */
static const GRegex *compile(GRegex **kept, const char *pattern) {
  if (g_once_init_enter(kept))
    g_once_init_leave(kept, g_regex_new(pattern, G_REGEX_CASELESS, 0, NULL));
  return *kept;
}

/* Takes the text, and removes the brackets and dashes that cut words have left behind. */
static char *tidy(char *text) {
  static GRegex *gaps, *ends;
  g_autofree char *given = text;
  g_autofree char *spaced = g_regex_replace_literal(compile(&gaps, "([\\s_]|[(\\[]\\s*[)\\]])+"),
                                                    given, -1, 0, " ", 0, NULL);
  char *bare = g_regex_replace_literal(compile(&ends, "^[^\\pL\\pN]+|[^\\pL\\pN\\pM)]+$"), spaced,
                                       -1, 0, "", 0, NULL);
  if (g_str_has_suffix(bare, ")") && strchr(bare, '(') == NULL)
    bare[strlen(bare) - 1] = '\0';
  return g_strchomp(bare);
}

/* A whole name comes before the start of one: Turkish Sunday is the start of Monday. */
static int find_day(GStrv week, const char *word) {
  int found = -1;
  for (int day = ECH_DAYS - 1; day >= 0 && g_utf8_strlen(word, -1) >= 2; day--) {
    if (g_str_has_prefix(word, week[day]) &&
        (!word[strlen(week[day])] || g_str_equal(word + strlen(week[day]), "s")))
      return day;
    if (g_str_has_prefix(week[day], word))
      found = day;
  }
  return found;
}

static guint find_days(GStrv week, const char *word) {
  EchMatches matches = ech_match_terms(word);
  if (matches.of[ECH_TERM_WEEKDAYS] == ECH_MATCH_WHOLE)
    return WEEKDAYS;
  if (matches.of[ECH_TERM_WEEKEND] == ECH_MATCH_WHOLE)
    return WEEKEND;
  int day = find_day(week, word);
  return day >= 0 ? 1U << day : 0;
}

static guint days_between(guint first, guint last) {
  guint days = last;
  for (guint day = first; day != last; day = (day << 1 | day >> (ECH_DAYS - 1)) & ECH_EVERY_DAY)
    days |= day;
  return days;
}

guint ech_parse_days(GStrv week, const char *text, char **rest) {
  Span spans[MAX_WORDS], last_span = {0, 0};
  g_autofree char *left = g_strdup(text);
  guint count = split(text, spans), days = 0, last = 0;
  for (guint i = 0; i < count; i++) {
    g_autofree char *word = fold_span(text, spans[i]);
    guint found = find_days(week, word);
    if (days != 0 && g_str_equal(word, "feira"))
      blank_out(left, spans[i]);
    if (found == 0)
      continue;
    Span gap = {last_span.end, spans[i].start};
    g_autofree char *between = dup_span(left, gap);
    if (__builtin_popcount(last) == 1 && __builtin_popcount(found) == 1 &&
        ech_text_matches(between, RANGE_WORDS)) {
      days |= days_between(last, found);
      blank_out(left, gap);
    }
    days |= found;
    blank_out(left, spans[i]);
    last = found;
    last_span = spans[i];
  }
  if (rest)
    *rest = tidy(g_steal_pointer(&left));
  return days;
}

static GStrv fold_week(const char *names) {
  GStrv week = g_strsplit(names, " ", ECH_DAYS);
  for (GStrv day = week; *day; day++) {
    g_autofree char *name = *day;
    *day = ech_fold_text(name);
  }
  return week;
}

GStrv ech_choose_week(const char *const *texts, guint n_texts) {
  g_autoptr(GPtrArray) words = g_ptr_array_new_with_free_func(g_free);
  for (guint i = 0; i < n_texts; i++) {
    Span spans[MAX_WORDS];
    for (guint n = split(texts[i], spans); n-- > 0;)
      g_ptr_array_add(words, fold_span(texts[i], spans[n]));
  }
  const char *best = ech_week_words[0];
  int most = 0;
  for (const char *const *names = ech_week_words; *names && most < ECH_DAYS; names++) {
    g_auto(GStrv) week = fold_week(*names);
    guint days = 0;
    for (guint i = 0; i < words->len; i++) {
      int day = find_day(week, words->pdata[i]);
      days |= day >= 0 ? 1U << day : 0;
    }
    if (__builtin_popcount(days) > most) {
      most = __builtin_popcount(days);
      best = *names;
    }
  }
  return fold_week(best);
}

/* A bare number is a time only as the start of a range, or with four digits and a leading zero. */
static int find_hours(const char *text, Span *span) {
  static GRegex *kept;
  const GRegex *regex =
      compile(&kept, "(?<![\\d.:/-])" CLOCK "(\\s*(?:-|–|—|to|bis|à)\\s*" CLOCK ")?(?![\\d/-])");
  g_autoptr(GMatchInfo) match = NULL;
  for (g_regex_match(regex, text, 0, &match); g_match_info_matches(match);
       g_match_info_next(match, NULL)) {
    g_auto(GStrv) parts = g_match_info_fetch_all(match);
    guint n_parts = g_strv_length(parts);
    int hour = (int)g_ascii_strtoll(parts[1], NULL, 10);
    int minute = n_parts > 2 ? (int)g_ascii_strtoll(parts[2], NULL, 10) : 0;
    char half = n_parts > 3 ? g_ascii_tolower(*parts[3]) : '\0';
    gboolean is_time =
        n_parts > 4 || half || (n_parts > 2 && (strpbrk(parts[0], ":h") || *parts[0] == '0'));
    if (!is_time || hour > 24 || minute >= HOUR)
      continue;
    g_match_info_fetch_pos(match, 0, &span->start, &span->end);
    return (half ? hour % 12 + 12 * (half == 'p') : hour % 24) * HOUR + minute;
  }
  return -1;
}

int ech_parse_start(const char *text) { return find_hours(text, &(Span){0, 0}); }

/* The surest reading wins, and of equal ones the latest: "late night" is a night. */
static int guess_by_custom(const char *name, int least_match) {
  static const struct {
    EchTerm term;
    int hour;
  } customs[] = {{ECH_TERM_DAYTIME, 8},
                 {ECH_TERM_EARLY, 6},
                 {ECH_TERM_LATE, 14},
                 {ECH_TERM_EVENING, 16},
                 {ECH_TERM_NIGHT, 22}};
  EchMatches matches = ech_match_terms(name);
  int start = -1;
  for (gsize i = 0; i < G_N_ELEMENTS(customs); i++)
    if (matches.of[customs[i].term] >= least_match) {
      least_match = matches.of[customs[i].term];
      start = customs[i].hour * HOUR;
    }
  return start;
}

int ech_shift_guess_start(const char *name) {
  int start = ech_parse_start(name);
  return start >= 0 ? start : guess_by_custom(name, ECH_MATCH_LOOSE);
}

gboolean ech_shift_is_night(const char *name, int start) {
  int by_custom = guess_by_custom(name, ECH_MATCH_LOOSE);
  start = by_custom >= 0 ? by_custom : start;
  return start >= NIGHT_FROM || (start >= 0 && start < NIGHT_UNTIL);
}

static gboolean means_shift(const char *word) {
  return ech_match_terms(word).of[ECH_TERM_SHIFT] == ECH_MATCH_WHOLE;
}

char *ech_extract_shift(const char *text, char **rest) {
  if (guess_by_custom(text, ECH_MATCH_WHOLE) >= 0) {
    if (rest)
      *rest = g_strdup("");
    return g_strdup(text);
  }
  g_autofree char *left = g_strdup(text);
  g_autoptr(GString) shift = g_string_new(NULL);
  Span spans[MAX_WORDS], hours = {0, 0};
  gboolean found = find_hours(text, &hours) >= 0;
  blank_out(left, hours);
  guint count = split(left, spans);
  for (guint i = 0; i < count; i++) {
    g_autofree char *word = dup_span(text, spans[i]);
    gboolean is_name = guess_by_custom(word, ECH_MATCH_WHOLE) >= 0;
    found |= is_name;
    if (is_name || means_shift(word)) {
      g_string_append_printf(shift, "%s ", word);
      blank_out(left, spans[i]);
    }
  }
  if (rest)
    *rest = tidy(found ? g_steal_pointer(&left) : g_strdup(text));
  return found ? tidy(g_strdup_printf("%s%.*s", shift->str, hours.end - hours.start,
                                      text + hours.start))
               : NULL;
}

gboolean ech_is_shift_name(const char *text) {
  g_autofree char *rest = NULL;
  g_autofree char *shift = ech_extract_shift(text, &rest);
  return shift != NULL && !*rest;
}

static char *filter_words(const char *text, const char *other, gboolean keep_shared) {
  Span spans[MAX_WORDS], others[MAX_WORDS];
  char *left = g_strdup(text);
  guint n_others = split(other, others);
  for (guint i = split(text, spans); i-- > 0;) {
    g_autofree char *word = fold_span(text, spans[i]);
    gboolean shared = FALSE;
    /* Digits and "am" belong to hours, which may well have some in common. */
    for (guint k = 0;
         k < n_others && !shared && g_utf8_strlen(word, -1) > 2 && !g_ascii_isdigit(*word); k++) {
      g_autofree char *theirs = fold_span(other, others[k]);
      shared = g_str_equal(word, theirs);
    }
    if (shared != keep_shared)
      blank_out(left, spans[i]);
  }
  return tidy(left);
}

char *ech_drop_words(const char *text, const char *other) {
  return filter_words(text, other, FALSE);
}
char *ech_shared_words(const char *text, const char *other) {
  return filter_words(text, other, TRUE);
}

static char *make_key(const char *name) {
  Span spans[MAX_WORDS];
  GString *key = g_string_new(NULL);
  guint count = split(name, spans);
  for (guint i = 0; i < count; i++) {
    g_autofree char *word = fold_span(name, spans[i]);
    if (count == 1 || !means_shift(word))
      g_string_append(key, word);
  }
  if (key->len > 3 && key->str[key->len - 1] == 's')
    g_string_truncate(key, key->len - 1);
  return g_string_free(key, FALSE);
}

int ech_workforce_find_shift(const EchWorkforce *workforce, const char *name) {
  g_autofree char *wanted = make_key(name);
  for (guint shift = 0; shift < ech_workforce_get_n_shifts(workforce); shift++) {
    g_autofree char *key = make_key(ech_workforce_get_shift_name(workforce, shift));
    if (g_str_equal(key, wanted))
      return (int)shift;
  }
  return -1;
}

guint ech_workforce_match_shifts(const EchWorkforce *workforce, const char *name) {
  int exact = ech_workforce_find_shift(workforce, name);
  if (exact >= 0)
    return 1U << exact;
  g_autofree char *wanted = make_key(name);
  int start = ech_parse_start(name), custom = guess_by_custom(name, ECH_MATCH_LOOSE);
  guint alike = 0, nights = 0, all = (1U << ech_workforce_get_n_shifts(workforce)) - 1;
  for (guint shift = 0; shift < ech_workforce_get_n_shifts(workforce); shift++) {
    const char *known = ech_workforce_get_shift_name(workforce, shift);
    g_autofree char *key = make_key(known);
    if ((start >= 0 && start == ech_parse_start(known)) ||
        (custom >= 0 && custom == guess_by_custom(known, ECH_MATCH_LOOSE)) ||
        (*wanted && g_str_has_prefix(key, wanted)))
      alike |= 1U << shift;
    nights |= (guint)ech_workforce_is_night(workforce, shift) << shift;
  }
  if (alike != 0 || custom < 0)
    return alike;
  if (ech_shift_is_night(name, -1))
    return nights;
  return ech_match_terms(name).of[ECH_TERM_DAYTIME] > 0 ? all & ~nights : 0;
}
