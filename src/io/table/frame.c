/* Decides what a table's coordinates are: degrees, a projection, or a plane. */
#include "io/gis/module.h"
#include "io/table/join/join.h"
#include "wording/countries.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

/* Planar test grids are small; a projection's metres are not. */
#define PROJECTED_SIZE 10000
#define MAX_DEGREE_SPAN 60
#define LEAST_CITY_PEOPLE 10000

static const EchColumnStats *get_facts(const EchReading *reading, EchField field) {
  return &reading->profile->columns[reading->columns[field]];
}

static gboolean has_axes(const EchReading *reading) {
  return reading->columns[ECH_FIELD_POSITION] < 0;
}

static gboolean exceeds_degrees(const EchReading *reading) {
  for (EchField field = ECH_FIELD_X; field <= ECH_FIELD_POSITION; field++)
    if (reading->columns[field] >= 0 && (field == ECH_FIELD_POSITION) != has_axes(reading) &&
        2 * get_facts(reading, field)->beyond_360 > get_facts(reading, field)->filled)
      return TRUE;
  return FALSE;
}

static gboolean axes_name_degrees(const EchReading *reading) {
  for (EchField field = ECH_FIELD_X; field <= ECH_FIELD_Y; field++)
    if (ech_reading_get_match(reading, field, ECH_TERM_LONGITUDE) ||
        ech_reading_get_match(reading, field, ECH_TERM_LATITUDE) ||
        get_facts(reading, field)->numbers < get_facts(reading, field)->coordinates)
      return TRUE;
  return reading->options->in_degrees;
}

static gboolean axes_look_like_degrees(const EchReading *reading) {
  const EchColumnStats *x = get_facts(reading, ECH_FIELD_X), *y = get_facts(reading, ECH_FIELD_Y);
  return 2 * x->precise > x->filled && 2 * y->precise > y->filled && !x->beyond_180 &&
         !y->beyond_180 && !(x->beyond_90 && y->beyond_90) &&
         MAX(x->most - x->least, y->most - y->least) < MAX_DEGREE_SPAN;
}

/* Headers of x and y, and none that is not in the documented tables. */
static gboolean is_clean_plane(const EchReading *reading) {
  static const char *const known[] = {"id",         "name",      "x",      "y",
                                      "population", "weight",    "zone",   "level",
                                      "status",     "fixedcost", "demand", NULL};
  for (guint i = 0; i < reading->profile->n_columns; i++) {
    g_autofree char *header = ech_fold_text(reading->profile->headers[i]);
    if (reading->profile->columns[i].filled && !g_strv_contains(known, header))
      return FALSE;
  }
  return ech_profile_has_header(reading->profile);
}

static gboolean is_whole(double value) { return value == floor(value); }

static void ask_for_crs(EchReading *reading) {
  reading->frame.space = ECH_SPACE_PLANE;
  /* A spreadsheet set to decimal commas turns 44.80401 into 4.480.401. */
  if (has_axes(reading) && axes_name_degrees(reading) &&
      get_facts(reading, ECH_FIELD_Y)->precise > 0 &&
      is_whole(get_facts(reading, ECH_FIELD_Y)->sum))
    ech_reading_ask(
        reading, ECH_ASK_CRS,
        _("The latitudes and longitudes seem to have lost their decimal marks in a spreadsheet. "
          "Export them again or, if they are projected, give the coordinate system (CRS)."));
  else
    ech_reading_ask(
        reading, ECH_ASK_CRS,
        _("The positions are not in degrees, and the file does not state its projection. "
          "Give the coordinate system (CRS) as an EPSG code, or as “plane”."));
}

/* For columns that are called x and y, or nothing at all. */
static void choose_for_plain_axes(EchReading *reading) {
  const char *x = ech_reading_get_header(reading, ECH_FIELD_X);
  const char *y = ech_reading_get_header(reading, ECH_FIELD_Y);
  gboolean is_clean = is_clean_plane(reading), like_degrees = axes_look_like_degrees(reading);
  gboolean like_metres = MAX(fabs(get_facts(reading, ECH_FIELD_X)->least),
                             fabs(get_facts(reading, ECH_FIELD_Y)->least)) > PROJECTED_SIZE;
  gboolean is_named = ech_reading_get_match(reading, ECH_FIELD_X, ECH_TERM_X);
  /* GIS programs export degrees under capital X and Y. */
  if (like_degrees && !(is_clean && g_str_equal(x, "x"))) {
    if (is_named)
      ech_reading_note(reading,
                       _("“%s” and “%s” were taken for longitude and latitude, as their values "
                         "look like degrees."),
                       x, y);
  } else if (!is_named && !ech_reading_is_given(reading, ECH_FIELD_X)) {
    return;
  } else if (like_metres && !is_clean) {
    ask_for_crs(reading);
  } else {
    reading->frame.space = ECH_SPACE_PLANE;
    if (like_metres)
      ech_reading_note(reading,
                       _("“%s” and “%s” were read as a plane, as no coordinate system is stated. "
                         "They look like a national grid: give it to put them on the map."),
                       x, y);
    else if (like_degrees || !is_clean)
      ech_reading_note(reading,
                       _("“%s” and “%s” were read as a plane, as no coordinate system is stated. "
                         "To put them on the map, give one: EPSG:4326 for degrees."),
                       x, y);
  }
}

/* Extended WKT starts with "SRID=25830;". */
static char *find_srid(const EchReading *reading) {
  for (guint i = reading->profile->data_row; i < reading->profile->sample->len; i++) {
    const char *cell =
        ech_reading_get_cell(reading, ech_profile_get_row(reading->profile, i), ECH_FIELD_POSITION);
    if (g_ascii_strncasecmp(cell, "SRID=", 5) == 0)
      return g_strdup_printf("EPSG:%u", (guint)g_ascii_strtoull(cell + 5, NULL, 10));
  }
  return NULL;
}

static char *find_crs(const EchReading *reading) {
  if (reading->options->crs)
    return g_strdup(reading->options->crs);
  gboolean uses_geometry =
      reading->columns[ECH_FIELD_POSITION] == (int)reading->profile->n_columns - 1;
  if (uses_geometry && ech_rows_get_crs(reading->rows))
    return g_strdup(ech_rows_get_crs(reading->rows));
  return find_srid(reading);
}

static gboolean use_crs(EchReading *reading, const char *crs, GError **error) {
  EchFrame *frame = &reading->frame;
  if (g_ascii_strcasecmp(crs, "plane") == 0) {
    frame->space = ECH_SPACE_PLANE;
    return TRUE;
  }
  if (g_ascii_strcasecmp(crs, "EPSG:4326") == 0)
    return TRUE;
  frame->gis = ech_gis_get_functions(ECH_GIS_PROJECTIONS, error);
  if (!frame->gis)
    return FALSE;
  g_autoptr(GError) cause = NULL;
  frame->projection = frame->gis->open(crs, &cause);
  if (!frame->projection) {
    g_autofree char *message = g_utf8_make_valid(cause->message, -1);
    frame->space = ECH_SPACE_PLANE;
    ech_reading_ask(reading, ECH_ASK_CRS, "%s", message);
  }
  return TRUE;
}

/* Degrees cannot be in a projection, nor metres in degrees, whatever the file says. */
static void check_crs(EchReading *reading) {
  EchFrame *frame = &reading->frame;
  gboolean is_projected = frame->projection && !frame->gis->is_geographic(frame->projection);
  gboolean is_stated_in_degrees = has_axes(reading) && axes_name_degrees(reading);
  if (is_projected && is_stated_in_degrees && !exceeds_degrees(reading)) {
    ech_reading_note(reading, _("The positions are already in degrees, so “%s” was not applied."),
                     frame->gis->get_name(frame->projection));
    g_clear_pointer(&frame->projection, frame->gis->close);
    is_projected = FALSE;
  }
  /* A lone wild latitude is a bad value, and no projection. */
  gboolean is_lone = is_stated_in_degrees && !get_facts(reading, ECH_FIELD_X)->beyond_360 !=
                                                 !get_facts(reading, ECH_FIELD_Y)->beyond_360;
  if (frame->space == ECH_SPACE_GLOBE && !is_projected && exceeds_degrees(reading) && !is_lone)
    ask_for_crs(reading);
  if (frame->space != ECH_SPACE_GLOBE && frame->projection)
    g_clear_pointer(&frame->projection, frame->gis->close);
  frame->in_degrees = frame->space == ECH_SPACE_GLOBE && !is_projected;
  if (frame->projection)
    reading->import->crs = g_strdup(frame->gis->get_name(frame->projection));
}

static void unswap_axes(EchReading *reading) {
  const EchColumnStats *x = get_facts(reading, ECH_FIELD_X), *y = get_facts(reading, ECH_FIELD_Y);
  gboolean by_letters = x->north_south && y->east_west && !x->east_west && !y->north_south;
  gboolean by_range =
      y->beyond_90 >= 3 && 2 * y->beyond_90 > y->filled && !y->beyond_180 && !x->beyond_90;
  if (!by_letters && !by_range)
    return;
  ech_reading_note(reading,
                   _("Latitude and longitude are swapped: “%s” holds values that can only be "
                     "longitudes, so the two columns were exchanged."),
                   ech_reading_get_header(reading, ECH_FIELD_Y));
  int column = reading->columns[ECH_FIELD_X];
  reading->columns[ECH_FIELD_X] = reading->columns[ECH_FIELD_Y];
  reading->columns[ECH_FIELD_Y] = column;
}

static void choose_pair_order(EchReading *reading) {
  const EchColumnStats *stats = get_facts(reading, ECH_FIELD_POSITION);
  const char *header = ech_reading_get_header(reading, ECH_FIELD_POSITION);
  g_autofree char *folded = ech_fold_text(header);
  const char *lat = strstr(folded, "lat"), *lon = strstr(folded, "lon");
  if (!lon)
    lon = strstr(folded, "lng");
  gboolean like_geojson = 2 * stats->bracketed > stats->pairs && !stats->second_beyond_90;
  reading->frame.latitude_first =
      !stats->beyond_90 && (lat && lon ? lat < lon : !strstr(folded, "xy") && !like_geojson);
  if (stats->pairs && !(lat && lon))
    ech_reading_note(
        reading,
        reading->frame.latitude_first
            ? _("“%s” was read as latitude, then longitude, which is the usual order.")
        : like_geojson && !stats->beyond_90
            ? _("“%s” was read as longitude, then latitude, as is usual in square brackets.")
            : _("“%s” was read as longitude, then latitude, as only that order fits."),
        header);
}

/* The language of the headers tells Ost and oost from oeste, ouest and ovest. */
static gboolean is_germanic(const EchProfile *profile) {
  for (guint i = 0; i < profile->n_columns; i++) {
    g_autofree char *header = ech_fold_text(profile->headers[i]);
    if (g_regex_match_simple("lae?nge|breite|lengte|einwohner|inwoners|koordinaten|^ort$|^naam$",
                             header, 0, 0))
      return TRUE;
  }
  return FALSE;
}

gboolean ech_reading_choose_frame(EchReading *reading, GError **error) {
  EchFrame *frame = &reading->frame;
  if (reading->join) {
    frame->space = ech_join_get_space(reading->join);
    frame->in_degrees = frame->space == ECH_SPACE_GLOBE;
    return TRUE;
  }
  if (has_axes(reading) && reading->columns[ECH_FIELD_X] < 0) {
    frame->space = ECH_SPACE_NONE;
    return TRUE;
  }
  g_autofree char *crs = find_crs(reading);
  if (crs && !use_crs(reading, crs, error))
    return FALSE;
  if (!crs && has_axes(reading) && !axes_name_degrees(reading))
    choose_for_plain_axes(reading);
  check_crs(reading);
  if (!frame->in_degrees)
    return TRUE;
  if (!reading->options->crs && g_strcmp0(crs, "EPSG:4326") == 0 && ech_rows_get_crs(reading->rows))
    reading->import->crs = g_strdup("WGS 84");
  if (has_axes(reading)) {
    unswap_axes(reading);
    ech_reading_choose_hemispheres(reading);
  } else {
    choose_pair_order(reading);
  }
  frame->o_is_east =
      (!has_axes(reading) || frame->n_joined > 0 || get_facts(reading, ECH_FIELD_X)->east_west) &&
      is_germanic(reading->profile);
  return TRUE;
}

/* The country of the largest built-in city of that name, or NULL. */
static const EchCountry *find_country_of(const char *town_name) {
  g_autofree char *wanted = ech_fold_text(town_name);
  guint count, most_people = LEAST_CITY_PEOPLE;
  const EchCountry *countries = ech_countries_get_all(&count), *found = NULL;
  for (const EchCountry *country = countries; country < countries + count; country++) {
    g_autoptr(GArray) towns = ech_country_list_towns(country);
    for (guint i = 0; i < towns->len; i++) {
      const EchCountryTown *town = &g_array_index(towns, EchCountryTown, i);
      if (town->people <= most_people)
        break;
      g_autofree char *name = ech_fold_text(town->name);
      if (g_str_equal(name, wanted)) {
        found = country;
        most_people = town->people;
      }
    }
  }
  return found;
}

/* Few cities have a projection of their own, and the others use their country's. */
GStrv ech_import_find_crs(const char *place, EchPoint point, GError **error) {
  const EchGisProjections *gis = ech_gis_get_functions(ECH_GIS_PROJECTIONS, error);
  if (!gis)
    return NULL;
  g_auto(GStrv) found = gis->find(place, point);
  const EchCountry *country = found[0] ? NULL : find_country_of(place);
  return country ? gis->find(country->name, point) : g_steal_pointer(&found);
}
