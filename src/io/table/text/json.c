#include "io/table/text/json.h"

#include "io/table/text/encoding.h"

#include <math.h>
#include <string.h>

#define MAX_DEPTH 64
#define ESCAPE_LENGTH 6 /* of \u00e9 */

/* Control characters include the record separator of GeoJSON sequences. */
static const char *skip_spaces(const char *c, const char *end) {
  while (c < end && (guchar)*c <= ' ')
    c++;
  return c;
}

/* From the opening quote to after the closing one; NULL if there is none. */
static const char *skip_string(const char *c, const char *end) {
  for (c++; c < end; c++) {
    if (*c == '"')
      return c + 1;
    if (*c == '\\' && ++c == end)
      break;
  }
  return NULL;
}

static const char *skip_word(const char *c, const char *end) {
  while (c < end && (g_ascii_isalnum(*c) || *c == '.' || *c == '-' || *c == '+'))
    c++;
  return c;
}

static const char *skip_digits(const char *c, const char *end) {
  while (c < end && g_ascii_isdigit(*c))
    c++;
  return c;
}

static gboolean is_sound_word(const char *start, const char *end) {
  static const char *const words[] = {"null", "true", "false", "NaN", "Infinity", "-Infinity"};
  const char *digits = start + (*start == '-'), *c = skip_digits(digits, end);
  if (c > digits) {
    if (c < end && *c == '.')
      c = skip_digits(c + 1, end);
    if (end - c > 1 && g_ascii_tolower(*c) == 'e')
      c = skip_digits(c + 1 + (c[1] == '-' || c[1] == '+'), end);
    return c == end;
  }
  for (gsize i = 0; i < G_N_ELEMENTS(words); i++)
    if (strlen(words[i]) == (gsize)(end - start) && memcmp(words[i], start, end - start) == 0)
      return TRUE;
  return FALSE;
}

/* A string, a number or a word, and the space after it. */
static gboolean take_scalar(const char **at, const char *end) {
  gboolean is_string = **at == '"';
  const char *after = is_string ? skip_string(*at, end) : skip_word(*at, end);
  if (!after || (after == end && !is_string)) {
    *at = end;
    return FALSE;
  }
  if (!is_string && !is_sound_word(*at, after))
    return FALSE;
  *at = skip_spaces(after, end);
  return TRUE;
}

static gboolean take_sign(const char **at, const char *end, char sign) {
  if (*at == end || **at != sign)
    return FALSE;
  *at = skip_spaces(*at + 1, end);
  return TRUE;
}

static EchJsonState check(const char **at, const char *end) {
  char closers[MAX_DEPTH];
  int depth = 0;
  for (gboolean is_after_value = FALSE; depth > 0 || !is_after_value;) {
    if (depth > 0 && take_sign(at, end, closers[depth - 1])) {
      depth--;
      is_after_value = TRUE;
    } else if (is_after_value) {
      if (!take_sign(at, end, ','))
        return ECH_JSON_BROKEN;
      is_after_value = FALSE;
    } else if (depth > 0 && closers[depth - 1] == '}' &&
               !(*at < end && **at == '"' && take_scalar(at, end) && take_sign(at, end, ':'))) {
      return ECH_JSON_BROKEN;
    } else if (*at < end && (**at == '{' || **at == '[')) {
      if (depth == MAX_DEPTH)
        return ECH_JSON_TOO_DEEP;
      closers[depth++] = **at == '{' ? '}' : ']';
      *at = skip_spaces(*at + 1, end);
    } else if (!(is_after_value = *at < end && take_scalar(at, end))) {
      return ECH_JSON_BROKEN;
    }
  }
  return ECH_JSON_SOUND;
}

EchJsonState ech_json_take(const char **at, const char *end, EchJson *value) {
  value->start = *at = skip_spaces(*at, end);
  EchJsonState state = check(at, end);
  if (state != ECH_JSON_SOUND)
    return *at == end ? ECH_JSON_CUT_SHORT : state;
  for (value->end = *at; (guchar)value->end[-1] <= ' ';)
    value->end--;
  return state;
}

static const char *skip_sound_value(const char *c, const char *end) {
  if (*c != '{' && *c != '[')
    return *c == '"' ? skip_string(c, end) : skip_word(c, end);
  for (int depth = 0;;) {
    if (*c == '"') {
      c = skip_string(c, end);
      continue;
    }
    depth += (*c == '{' || *c == '[') - (*c == '}' || *c == ']');
    c++;
    if (depth == 0)
      return c;
  }
}

EchJsonIter ech_json_iterate(EchJson container) {
  if (!ech_json_is_object(container) && !ech_json_is_array(container))
    return (EchJsonIter){0};
  return (EchJsonIter){.at = skip_spaces(container.start + 1, container.end),
                       .end = container.end - 1,
                       .has_keys = ech_json_is_object(container)};
}

/* Also passes the colon or comma after the value. */
static EchJson take_member(EchJsonIter *iter, char separator) {
  EchJson value = {iter->at, skip_sound_value(iter->at, iter->end)};
  iter->at = skip_spaces(value.end, iter->end);
  take_sign(&iter->at, iter->end, separator);
  return value;
}

gboolean ech_json_next(EchJsonIter *iter) {
  if (iter->at == iter->end)
    return FALSE;
  if (iter->has_keys)
    iter->key = take_member(iter, ':');
  iter->value = take_member(iter, ',');
  return TRUE;
}

/* The code unit of a \u escape, or -1. */
static int read_escape(const char *c, const char *end) {
  if (end - c < ESCAPE_LENGTH || c[0] != '\\' || c[1] != 'u')
    return -1;
  return ech_read_code_unit(c + 2);
}

gboolean ech_json_equals(EchJson value, const char *text) {
  if (!ech_json_is_string(value))
    return FALSE;
  const char *c = value.start + 1, *end = value.end - 1;
  for (; c < end && *text; text++) {
    int unit = *c == '\\' ? read_escape(c, end) : (guchar)*c;
    if (unit < 0 || unit > 127 || g_ascii_tolower((char)unit) != g_ascii_tolower(*text))
      return FALSE;
    c += *c == '\\' ? ESCAPE_LENGTH : 1;
  }
  return c == end && !*text;
}

EchJson ech_json_get(EchJson object, const char *key) {
  for (EchJsonIter iter = ech_json_iterate(object); iter.has_keys && ech_json_next(&iter);)
    if (ech_json_equals(iter.key, key))
      return iter.value;
  return (EchJson){0};
}

EchJson ech_json_get_first(EchJson container) {
  EchJsonIter iter = ech_json_iterate(container);
  ech_json_next(&iter);
  return iter.value;
}

void ech_json_pick(EchJson object, const char *const *keys, EchJson *values) {
  for (guint i = 0; keys[i]; i++)
    values[i] = (EchJson){0};
  for (EchJsonIter iter = ech_json_iterate(object); iter.has_keys && ech_json_next(&iter);)
    for (guint i = 0; keys[i]; i++)
      if (ech_json_equals(iter.key, keys[i]))
        values[i] = iter.value;
}

/* A sound value is followed by a sign that stops strtod(). */
double ech_json_get_number(EchJson value) {
  gboolean is_string = ech_json_is_string(value);
  if (!is_string && !ech_json_is_number(value))
    return NAN;
  char *end = NULL;
  double number = g_ascii_strtod(value.start + is_string, &end);
  return end > value.start + is_string && end == value.end - is_string && isfinite(number) ? number
                                                                                           : NAN;
}

/* Returns what follows the escape. */
static const char *append_escape(const char *c, const char *end, GString *text) {
  static const char letters[] = "bfnrt", signs[] = "\b\f\n\r\t";
  int unit = read_escape(c, end);
  if (unit >= 0) {
    gunichar character = ech_join_surrogates(unit, read_escape(c + ESCAPE_LENGTH, end));
    if (character)
      g_string_append_unichar(text, character);
    return c + (character > 0xffff ? 2 * ESCAPE_LENGTH : ESCAPE_LENGTH);
  }
  const char *letter = strchr(letters, c[1]);
  g_string_append_c(text, letter ? signs[letter - letters] : c[1]);
  return c + 2;
}

void ech_json_append_text(EchJson value, GString *text) {
  if (!value.start)
    return;
  if (!ech_json_is_string(value)) {
    g_string_append_len(text, value.start, value.end - value.start);
    return;
  }
  const char *c = value.start + 1, *end = value.end - 1;
  for (const char *escape; (escape = memchr(c, '\\', end - c));) {
    g_string_append_len(text, c, escape - c);
    c = append_escape(escape, end, text);
  }
  g_string_append_len(text, c, end - c);
}
