/* Walks JSON where it lies. JSON-GLib would build a tree many times the size of a map file, and
 * lose the digits of long ids. NaN, Infinity and a comma before a closing bracket are accepted. */
#pragma once

#include <glib.h>

/* The text of a sound value. A value that is absent is all zeros, and is safe in every function. */
typedef struct {
  const char *start, *end;
} EchJson;

typedef enum {
  ECH_JSON_SOUND,
  ECH_JSON_BROKEN,
  ECH_JSON_CUT_SHORT,
  ECH_JSON_TOO_DEEP
} EchJsonState;

/* Checks the value at `*at` in valid UTF-8, and moves past it and the space after it, or to the
 * fault. */
EchJsonState ech_json_take(const char **at, const char *end, EchJson *value);

static inline gboolean ech_json_is_object(EchJson value) {
  return value.start && *value.start == '{';
}
static inline gboolean ech_json_is_array(EchJson value) {
  return value.start && *value.start == '[';
}
static inline gboolean ech_json_is_string(EchJson value) {
  return value.start && *value.start == '"';
}
static inline gboolean ech_json_is_true(EchJson value) {
  return value.start && *value.start == 't';
}

static inline gboolean ech_json_is_number(EchJson value) {
  return value.start && g_ascii_isdigit(value.start[*value.start == '-']);
}

/* Whether it is this word of ASCII, in any case. */
gboolean ech_json_equals(EchJson value, const char *text);
/* A number, or a string that holds one; else NaN. */
double ech_json_get_number(EchJson value);
/* Appends a string without its quotes and escapes, and any other value as it is written. */
void ech_json_append_text(EchJson value, GString *text);

typedef struct {
  EchJson key, value; /* an array has no keys */
  const char *at, *end;
  gboolean has_keys;
} EchJsonIter;

/* Over the members of an object or an array; anything else has none. */
EchJsonIter ech_json_iterate(EchJson container);
gboolean ech_json_next(EchJsonIter *iter);

EchJson ech_json_get(EchJson object, const char *key);
EchJson ech_json_get_first(EchJson container);
/* Several members in one pass. `keys` ends with NULL. */
void ech_json_pick(EchJson object, const char *const *keys, EchJson *values);
