#include "io/matrix/words.h"

#include "io/table/cells/numbers.h"

#include <glib/gi18n-lib.h>

#define TIME_WORDS "\\b(time|traveltime|drivetime|dur|tiempo|temps|zeit|fahrzeit)"
#define DISTANCE_WORDS "\\b(dist(?!rict)|length|entfernung)"

/* A short form is a unit only at the end: "min time" is the least time. */
const MatrixUnit ech_matrix_units[] = {
    {"s", N_("seconds"), "\\b(secs?|seconds|secondes|segundos|sekunden)\\b|\\bs$", ECH_UNIT_MINUTES,
     1, 60},
    {"min", N_("minutes"), "\\b(mins|minut\\w*)\\b|\\bmin$", ECH_UNIT_MINUTES, 1, 1},
    {"h", N_("hours"), "\\b(hrs|hours|heures|horas|stunden)\\b|\\b(h|hr)$", ECH_UNIT_MINUTES, 60,
     1},
    {"m", N_("metres"), "\\b(met(er|re)s?|metros)\\b|\\bm$", ECH_UNIT_KM, 1, 1000},
    {"km", N_("kilometres"), "\\b(kms?|kilomet\\w*)\\b", ECH_UNIT_KM, 1, 1},
    {"mi", N_("miles"), "\\bmiles\\b|\\bmi$", ECH_UNIT_KM, ECH_KM_PER_MILE, 1},
    {"ft", N_("feet"), "\\bfeet\\b|\\bft$", ECH_UNIT_KM, ECH_KM_PER_MILE, 5280},
    {NULL},
};

gboolean ech_matrix_says(const char *header, const char *words) {
  g_autoptr(GString) text = g_string_new(NULL);
  for (const char *c = header; *c; c++) {
    if (c > header && g_ascii_islower(c[-1]) && g_ascii_isupper(*c))
      g_string_append_c(text, ' ');
    /* A letter outside ASCII is still part of its word. */
    g_string_append_c(text, g_ascii_isalnum(*c) ? g_ascii_tolower(*c) : *c & 0x80 ? '_' : ' ');
  }
  return g_regex_match_simple(words, g_strstrip(text->str), 0, 0);
}

const MatrixUnit *ech_matrix_find_unit(const char *text) {
  if (ech_matrix_says(text, "\\b(speed|per|km h)\\b"))
    return NULL;
  for (const MatrixUnit *unit = ech_matrix_units; unit->symbol; unit++)
    if (ech_matrix_says(text, unit->words))
      return unit;
  return NULL;
}

EchUnit ech_matrix_find_measure(const char *header) {
  /* A lone letter is more often a name than a unit. */
  const MatrixUnit *unit = header[0] && header[1] ? ech_matrix_find_unit(header) : NULL;
  if (unit)
    return unit->unit;
  if (ech_matrix_says(header, TIME_WORDS))
    return ECH_UNIT_MINUTES;
  return ech_matrix_says(header, DISTANCE_WORDS) ? ECH_UNIT_KM : ECH_UNIT_PLAIN;
}

gboolean ech_matrix_names_cost(const char *header) {
  if (ech_matrix_says(header, "\\b(cost|kosten|impedance)|" TIME_WORDS "|" DISTANCE_WORDS))
    return TRUE;
  /* A last letter alone makes no cost of "Clinic H". */
  return !ech_matrix_says(header, "\\b\\w$") && ech_matrix_find_unit(header);
}

gboolean ech_matrix_parse_clock(const char *text, double *minutes) {
  double seconds = 0;
  for (int part = 0; part < 3; part++) {
    char *end;
    double value = g_ascii_strtod(text, &end);
    if (!g_ascii_isdigit(*text) || *end != (part < 2 ? ':' : '\0') || value >= (part ? 60 : 1e6))
      return FALSE;
    seconds = 60 * seconds + value;
    text = end + 1;
  }
  *minutes = seconds / 60;
  return TRUE;
}

gboolean ech_matrix_means_no_route(const char *text) {
  static const char *const words[] = {"inf",  "+inf",        "infinity",     "∞",
                                      "nan",  "unreachable", "no route",     "no path",
                                      "none", "null",        "zero_results", "not_found"};
  for (gsize i = 0; i < G_N_ELEMENTS(words); i++)
    if (g_ascii_strcasecmp(text, words[i]) == 0)
      return TRUE;
  return ech_is_missing_value(text);
}
