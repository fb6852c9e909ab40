#include "wording/countries.h"

#include "wording/map-data.h"

#include <libintl.h>
#include <math.h>
#include <string.h>

#define NAMES_DOMAIN "iso_3166-1"

static const char *read_text(const guint8 **cursor) {
  const char *text = (const char *)*cursor;
  *cursor += strlen(text) + 1;
  return text;
}

static GArray *unpack_countries(void) {
  const guint8 *end = NULL, *cursor = ech_map_data_get("countries", &end);
  GArray *countries = g_array_new(FALSE, FALSE, sizeof(EchCountry));
  while (cursor < end) {
    EchCountry country = {.code = read_text(&cursor)};
    country.name = read_text(&cursor);
    country.people = ech_map_data_read_number(&cursor);
    country.n_towns = ech_map_data_read_number(&cursor);
    country.towns = cursor;
    for (guint i = 0; i < 2 * country.n_towns; i++)
      ech_map_data_read_number(&cursor);
    g_array_append_val(countries, country);
  }
  bind_textdomain_codeset(NAMES_DOMAIN, "UTF-8");
  return countries;
}

const EchCountry *ech_countries_get_all(guint *count) {
  static GArray *countries;
  if (g_once_init_enter(&countries))
    g_once_init_leave(&countries, unpack_countries());
  *count = countries->len;
  return (const EchCountry *)countries->data;
}

const char *ech_country_get_title(const EchCountry *country) {
  return g_dgettext(NAMES_DOMAIN, country->name);
}

GArray *ech_country_list_towns(const EchCountry *country) {
  guint count = 0, people = 0;
  const EchTown *town = ech_towns_get_all(&count);
  GArray *towns = g_array_new(FALSE, FALSE, sizeof(EchCountryTown));
  const guint8 *cursor = country->towns;
  for (guint i = 0; i < country->n_towns; i++) {
    town += ech_map_data_read_number(&cursor);
    people += ech_map_data_read_number(&cursor);
    EchPoint at = {(town->x - 0.5) * 360, atan(sinh((0.5 - town->y) * 2 * G_PI)) * 180 / G_PI};
    g_array_append_val(towns, ((EchCountryTown){town->name, at, people}));
  }
  return towns;
}
