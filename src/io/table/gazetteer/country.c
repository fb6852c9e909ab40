#include "base/format.h"
#include "io/table/columns/vocabulary.h"
#include "io/table/gazetteer/gazetteer.h"
#include "io/table/gazetteer/layer.h"
#include "wording/countries.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define LEAST_START 4

static gboolean is_called(const EchCountry *country, const char *folded, gboolean by_start) {
  const char *const names[] = {country->code, country->name, ech_country_get_title(country)};
  for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
    g_autofree char *name = ech_fold_text(names[i]);
    if (by_start ? g_str_has_prefix(name, folded) : g_str_equal(name, folded))
      return TRUE;
  }
  return FALSE;
}

static const EchCountry *find_country(const char *name) {
  g_autofree char *valid = g_utf8_make_valid(name, -1);
  g_autofree char *folded = ech_fold_text(valid);
  guint count = 0;
  const EchCountry *countries = ech_countries_get_all(&count);
  /* "Russia" is the start of one country's name. */
  for (int by_start = 0; by_start <= (strlen(folded) >= LEAST_START); by_start++) {
    guint n_found = 0, last = 0;
    for (guint i = 0; i < count; i++)
      if (is_called(&countries[i], folded, by_start)) {
        n_found++;
        last = i;
      }
    if (n_found == 1)
      return &countries[last];
  }
  return NULL;
}

static void note_share(EchGrid *grid, const EchCountry *country, double people) {
  g_autofree char *held = ech_format_compact(people);
  g_autofree char *all = ech_format_compact(country->people);
  if (country->people == 0) {
    ech_layer_note(grid,
                   _("The built-in towns hold %s people. The whole population is not built in, so "
                     "the share that they miss is not known."),
                   held);
  } else if (people >= country->people) {
    ech_layer_note(grid,
                   _("The built-in towns add up to %s people, and the country has about %s. Some "
                     "are counted twice or are of other years, so the share that they miss is not "
                     "known."),
                   held, all);
  } else {
    g_autofree char *missed = ech_format_percent(round(100 - 100 * people / country->people), 0);
    ech_layer_note(grid,
                   _("The built-in towns hold %s of the country’s %s people, and so miss about %s. "
                     "Villages are missed most, so a plan will favour towns."),
                   held, all, missed);
  }
}

EchSource *ech_open_country(const EchInput *input, GError **error) {
  const EchCountry *country = find_country(input->name);
  if (!country) {
    ech_refuse(error, _("No country of that name has built-in towns. Give its two-letter code, as "
                        "in country:KE."));
    return NULL;
  }
  input->request->origin = ECH_ORIGIN_COUNTRY;
  EchGrids *grids = ech_grids_new(input, TRUE);
  EchGrid *grid = ech_layer_new(grids, "towns");
  g_autoptr(GArray) towns = ech_country_list_towns(country);
  double people = 0;
  for (guint i = 0; i < towns->len; i++) {
    const EchCountryTown *town = &g_array_index(towns, EchCountryTown, i);
    g_autofree char *id = g_strdup_printf("%s%u", country->code, i + 1);
    ech_layer_add_point(grid, town->at);
    ech_layer_put_text(grid, "id", id);
    ech_layer_put_text(grid, "name", town->name);
    ech_layer_put_number(grid, "population", town->people);
    people += town->people;
  }
  note_share(grid, country, people);
  ech_layer_note(grid, _("The towns are from GeoNames (CC BY 4.0) and the country’s population "
                         "from country-json. Both are some years old."));
  return ech_grids_finish(grids, error);
}
