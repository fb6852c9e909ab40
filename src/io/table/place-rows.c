/* Turns rows into demand points or sites. */
#include "base/errors.h"
#include "io/table/join/join.h"
#include "io/table/outlines.h"
#include "io/table/site-values.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* How far a geometry may lie from its row's own columns before that is worth a word. */
#define DISAGREEMENT_KM 0.1

/* Rows that share a doubt. */
typedef struct {
  guint count, first_line;
} Doubt;

typedef struct {
  EchSiteValues *values;
  GHashTable *id_lines;
  GStringChunk *ids;
  gboolean zones_are_merged;
  const char *zone_above; /* kept in `ids` */
  GHashTable *parts;      /* key to place, when a place's rows add up */
  EchBox extent;
  double total, subtotal;
  double no_data_code; /* the first met */
  Doubt filled_zones, areas, lines, disagreements, letters_o, missing_ids, missing_weights,
      missing_costs, codes, nines;
  const EchPlaceField *apart[ECH_N_FIELDS]; /* those with a column that EchPlace has no room for */
  guint n_apart;
  EchOutline *outline; /* of the row being read */
  gsize n_vertices;
  Doubt broken_areas, kept_faults;
} Pass;

static void add_doubt(Doubt *doubt, const EchRow *row) {
  if (doubt->count++ == 0)
    doubt->first_line = row->line;
}

/* With neither a position nor people, a row is a heading, such as the name of a district. */
static gboolean skip_unplaced(EchReading *reading, const EchRow *row, const char *reason) {
  const char *explanation = ech_reading_explain_row(reading, row);
  gboolean is_heading = reading->columns[ECH_FIELD_WEIGHT] >= 0 &&
                        !*ech_reading_get_cell(reading, row, ECH_FIELD_WEIGHT) &&
                        !*ech_reading_get_cell(reading, row, ECH_FIELD_X) &&
                        !*ech_reading_get_cell(reading, row, ECH_FIELD_Y);
  if (explanation || is_heading)
    ech_reading_skip(reading, row, explanation ? explanation : reason);
  else
    ech_reading_lose(reading, row, reason);
  return FALSE;
}

/* No angle reaches a thousand, so in degrees any lone mark is the decimal one. */
static gboolean parse_axis(const EchReading *reading, const char *cell, char mark,
                           EchCoordinate *coordinate) {
  EchNotation notation = {mark, reading->frame.o_is_east};
  if (reading->frame.in_degrees)
    notation.decimal_mark = strchr(cell, ',') ? ',' : '.';
  return ech_parse_coordinate(cell, notation, coordinate) &&
         (reading->frame.in_degrees || !coordinate->is_angle);
}

static gboolean read_axis(EchReading *reading, Pass *pass, const EchRow *row, EchField field,
                          double *value) {
  g_autofree char *joined =
      reading->frame.n_joined > 0 ? ech_reading_dup_joined_angle(reading, row, field) : NULL;
  const char *cell = joined ? joined : ech_reading_get_cell(reading, row, field);
  EchCoordinate coordinate;
  gboolean parsed = parse_axis(
      reading, cell,
      ech_row_is_stored_number(row, reading->columns[field]) ? '.' : reading->marks[field],
      &coordinate);
  gboolean is_latitude = coordinate.hemisphere == 'N' || coordinate.hemisphere == 'S';
  if (joined)
    ech_mark_votes_add(&reading->votes[field], joined);
  else
    ech_mark_votes_add_cell(&reading->votes[field], row, reading->columns[field]);
  if (coordinate.hemisphere == 'O')
    add_doubt(&pass->letters_o, row);
  gboolean is_negative = field == ECH_FIELD_Y ? reading->frame.all_south : reading->frame.all_west;
  *value = is_negative && !coordinate.hemisphere ? -fabs(coordinate.value) : coordinate.value;
  if (parsed && (!coordinate.hemisphere || is_latitude == (field == ECH_FIELD_Y)))
    return TRUE;
  g_autofree char *quoted = ech_quote_cell(cell);
  return ech_reading_reject(reading, row, reading->columns[field],
                            parsed ? _("“%s” has the letter of the other coordinate.")
                                   : _("“%s” is not a number."),
                            quoted);
}

static gboolean read_axes(EchReading *reading, Pass *pass, const EchRow *row, EchPoint *point) {
  gboolean lacks_x = ech_is_missing_value(ech_reading_get_cell(reading, row, ECH_FIELD_X));
  gboolean lacks_y = ech_is_missing_value(ech_reading_get_cell(reading, row, ECH_FIELD_Y));
  if (lacks_x || lacks_y)
    return skip_unplaced(reading, row,
                         lacks_x && lacks_y ? _("No position") : _("Half a position"));
  return read_axis(reading, pass, row, ECH_FIELD_Y, &point->y) &&
         read_axis(reading, pass, row, ECH_FIELD_X, &point->x);
}

static gboolean read_spare_axes(const EchReading *reading, const EchRow *row, EchPoint *point) {
  EchCoordinate x, y;
  if (!reading->frame.in_degrees ||
      !parse_axis(reading, ech_row_get(row, reading->frame.spare_x), '.', &x) ||
      !parse_axis(reading, ech_row_get(row, reading->frame.spare_y), '.', &y))
    return FALSE;
  *point = (EchPoint){x.value, y.value};
  return TRUE;
}

static gboolean keeps_outlines(const EchReading *reading, const Pass *pass) {
  return reading->import->kind == ECH_TABLE_DEMAND && pass->n_vertices <= ECH_MAX_VERTICES;
}

static EchShape read_geometry(EchReading *reading, Pass *pass, const EchRow *row, EchPoint *point) {
  g_autoptr(EchOutline) outline = NULL;
  gboolean keeps = keeps_outlines(reading, pass);
  EchShape shape = ech_parse_area(ech_reading_get_cell(reading, row, ECH_FIELD_POSITION),
                                  reading->frame.in_degrees, point, keeps ? &outline : NULL);
  if (outline) {
    pass->n_vertices += outline->n_points;
    pass->outline = ech_frame_convert_outline(&reading->frame, outline);
  }
  if (keeps && shape == ECH_SHAPE_AREA && !pass->outline)
    add_doubt(&pass->broken_areas, row);
  return shape;
}

static gboolean read_whole_position(EchReading *reading, Pass *pass, const EchRow *row,
                                    EchPoint *point) {
  const char *cell = ech_reading_get_cell(reading, row, ECH_FIELD_POSITION);
  EchNotation notation = {'.', reading->frame.o_is_east, reading->frame.in_degrees};
  EchShape shape =
      ech_is_missing_value(cell) ? ECH_SHAPE_EMPTY : read_geometry(reading, pass, row, point);
  if (shape == ECH_SHAPE_NONE)
    shape = ech_parse_position(cell, notation, point);
  if (shape == ECH_SHAPE_EMPTY)
    return read_spare_axes(reading, row, point) || skip_unplaced(reading, row, _("No position"));
  if (shape == ECH_SHAPE_NONE) {
    g_autofree char *quoted = ech_quote_cell(cell);
    return ech_reading_reject(reading, row, reading->columns[ECH_FIELD_POSITION],
                              _("“%s” is not a position."), quoted);
  }
  EchPoint spare;
  if (shape == ECH_SHAPE_PAIR && reading->frame.latitude_first)
    *point = (EchPoint){point->y, point->x};
  else if (shape == ECH_SHAPE_AREA || shape == ECH_SHAPE_LINE)
    add_doubt(shape == ECH_SHAPE_AREA ? &pass->areas : &pass->lines, row);
  else if (read_spare_axes(reading, row, &spare) &&
           ech_distance(ECH_SPACE_GLOBE, *point, spare) > DISAGREEMENT_KM)
    add_doubt(&pass->disagreements, row);
  return TRUE;
}

static int get_column_of(const EchReading *reading, EchField axis) {
  int whole = reading->columns[ECH_FIELD_POSITION];
  return whole >= 0 ? whole : reading->columns[axis];
}

static gboolean check_degrees(EchReading *reading, const EchRow *row, EchPoint point) {
  int x = get_column_of(reading, ECH_FIELD_X), y = get_column_of(reading, ECH_FIELD_Y);
  if (fabs(point.y) > 90 && fabs(point.y) <= 180 && fabs(point.x) <= 90)
    return ech_reading_reject(reading, row, y,
                              _("The latitude %g is not between -90 and 90. It may have been "
                                "swapped with the longitude."),
                              point.y);
  if (fabs(point.y) > 90)
    return ech_reading_reject(reading, row, y, _("The latitude %g is not between -90 and 90."),
                              point.y);
  if (fabs(point.x) > 180)
    return ech_reading_reject(reading, row, x, _("The longitude %g is not between -180 and 180."),
                              point.x);
  return TRUE;
}

static gboolean is_no_data_angle(double angle, double limit) {
  return fabs(angle) > limit && ech_is_no_data_code(-fabs(angle));
}

static gboolean read_position(EchReading *reading, Pass *pass, const EchRow *row, EchPoint *point) {
  const EchFrame *frame = &reading->frame;
  if (frame->space == ECH_SPACE_NONE) {
    const char *explanation = ech_reading_explain_row(reading, row);
    if (explanation)
      ech_reading_skip(reading, row, explanation);
    return !explanation;
  }
  if (!(reading->columns[ECH_FIELD_POSITION] >= 0 ? read_whole_position(reading, pass, row, point)
                                                  : read_axes(reading, pass, row, point)))
    return FALSE;
  if (frame->space == ECH_SPACE_PLANE)
    return fmax(fabs(point->x), fabs(point->y)) <= ECH_MAX_AMOUNT ||
           ech_reading_reject(reading, row, get_column_of(reading, ECH_FIELD_X),
                              _("The position is too far away."));
  if (point->x == 0 && point->y == 0) {
    ech_reading_lose(reading, row, _("0, 0 stands for no position"));
    return FALSE;
  }
  if (frame->in_degrees ? is_no_data_angle(point->x, 180) || is_no_data_angle(point->y, 90)
                        : point->x == point->y && ech_is_no_data_code(point->x))
    return skip_unplaced(reading, row, _("A code for no data stands for the position"));
  if (frame->in_degrees && !check_degrees(reading, row, *point))
    return FALSE;
  if (frame->projection && !frame->gis->to_globe(frame->projection, point))
    return ech_reading_reject(reading, row, get_column_of(reading, ECH_FIELD_X),
                              _("The position lies outside “%s”."), reading->import->crs);
  return !frame->projection || check_degrees(reading, row, *point);
}

/* A lone -1 may be a slip; several are a code. */
static gboolean holds_no_data_code(const EchReading *reading, const EchRow *row, EchField field,
                                   double *code) {
  return !g_ascii_isdigit(*ech_reading_get_cell(reading, row, field)) &&
         ech_reading_parse_number(reading, row, field, code) &&
         (ech_is_no_data_code(*code) ||
          (*code == -1 && reading->profile->columns[reading->columns[field]].minus_ones > 1));
}

static gboolean read_amount(EchReading *reading, Pass *pass, const EchRow *row, EchField field,
                            Doubt *missing, double *value) {
  if (reading->columns[field] < 0)
    return TRUE;
  double code = 0;
  if (ech_is_missing_value(ech_reading_get_cell(reading, row, field))) {
    add_doubt(missing, row);
  } else if (holds_no_data_code(reading, row, field, &code)) {
    pass->no_data_code = pass->codes.count ? pass->no_data_code : code;
    add_doubt(&pass->codes, row);
  } else {
    return ech_reading_get_amount(reading, row, field, value);
  }
  *value = 0;
  return TRUE;
}

static double read_amount_or_fault(EchReading *reading, const EchRow *row, EchField field) {
  double value = 0;
  ech_mark_votes_add_cell(&reading->votes[field], row, reading->columns[field]);
  gboolean is_number = ech_reading_parse_number(reading, row, field, &value);
  return is_number && value >= 0 && value <= ECH_MAX_AMOUNT ? value : ECH_FAULTY_AMOUNT;
}

static gboolean read_amounts_apart(EchReading *reading, const Pass *pass, const EchRow *row,
                                   double *values) {
  for (guint i = 0; i < pass->n_apart; i++) {
    const EchPlaceField *field = pass->apart[i];
    values[i] = field->standard;
    if (ech_is_missing_value(ech_reading_get_cell(reading, row, field->field)))
      continue;
    if (field->keeps_faults) {
      values[i] = read_amount_or_fault(reading, row, field->field);
      continue;
    }
    if (!ech_reading_get_amount(reading, row, field->field, &values[i]))
      return FALSE;
    g_autofree char *fault = ech_place_field_dup_fault(field, reading->frame.space, values[i]);
    if (fault)
      return ech_reading_reject(reading, row, reading->columns[field->field], "%s", fault);
  }
  return TRUE;
}

static inline gboolean is_just_total(const char *text) {
  return (*text == 't' || *text == 'T') && strlen(text) == strlen("total") &&
         g_ascii_strcasecmp(text, "total") == 0;
}

/* Some offices give a total the position of its capital. A village may be called Total too, so
 * the weight must also add up, or the name be no more than the word. */
static gboolean is_placed_total(const EchReading *reading, const Pass *pass, const EchRow *row,
                                const EchPlace *place) {
  if (is_just_total(place->id))
    return TRUE;
  if (reading->columns[ECH_FIELD_WEIGHT] < 0)
    return FALSE;
  gboolean adds_up = place->weight == pass->total || place->weight == pass->subtotal;
  if (!adds_up)
    return is_just_total(place->name);
  return ech_match_terms(place->name).of[ECH_TERM_TOTAL] >= ECH_MATCH_WORD ||
         ech_match_terms(ech_row_first_filled(row)).of[ECH_TERM_TOTAL] >= ECH_MATCH_WORD;
}

static gboolean claim_id(EchReading *reading, Pass *pass, const EchRow *row, const char *id) {
  guint line = GPOINTER_TO_UINT(g_hash_table_lookup(pass->id_lines, id));
  if (!line) {
    g_hash_table_insert(pass->id_lines, g_string_chunk_insert(pass->ids, id),
                        GUINT_TO_POINTER(row->line));
    return TRUE;
  }
  reading->repeated_id = reading->columns[ECH_FIELD_ID];
  g_autofree char *quoted = ech_quote_cell(id);
  return ech_reading_reject(reading, row, reading->columns[ECH_FIELD_ID],
                            _("The id “%s” is repeated from line %u."), quoted, line);
}

/* In a clean table an empty zone is meant. */
static gboolean has_merged_zones(const EchReading *reading) {
  int column = reading->columns[ECH_FIELD_ZONE];
  return column >= 0 && !ech_rows_is_map(reading->rows) &&
         !g_str_equal(reading->profile->headers[column], ech_field_get_key(ECH_FIELD_ZONE)) &&
         ech_profile_has_merged_cells(reading->profile, column);
}

/* Adds the row's weight to its place, if that has had a row. */
static gboolean add_to_earlier(EchReading *reading, Pass *pass, const EchRow *row, double weight) {
  EchPlaces *places = reading->import->places;
  guint64 key = ech_selection_get_key(reading->import->selection, row);
  gpointer found = NULL;
  if (!g_hash_table_lookup_extended(pass->parts, &key, NULL, &found))
    return FALSE;
  guint index = GPOINTER_TO_UINT(found);
  ech_places_set_number(places, index, ECH_FIELD_WEIGHT,
                        fmin(ech_places_get(places, index)->weight + weight, ECH_MAX_AMOUNT));
  pass->total += weight;
  pass->subtotal += weight;
  return TRUE;
}

static void remember_place(EchReading *reading, Pass *pass, const EchRow *row) {
  guint64 key = ech_selection_get_key(reading->import->selection, row);
  g_hash_table_insert(pass->parts, g_memdup2(&key, sizeof key),
                      GUINT_TO_POINTER(ech_places_get_count(reading->import->places)));
}

/* Writes backwards from `end`; printf() is slow for a million rows. */
static const char *format_count(guint count, char *end) {
  *--end = '\0';
  do
    *--end = (char)('0' + count % 10);
  while (count /= 10);
  return end;
}

static gboolean is_all_nines(double weight) {
  guint64 nines = 9999;
  while ((double)nines < weight && nines < 999999999)
    nines = 10 * nines + 9;
  return weight == (double)nines;
}

static void keep_cells(EchReading *reading, const EchRow *row) {
  EchImport *import = reading->import;
  for (int column = 0; column < (int)reading->profile->n_columns; column++)
    g_ptr_array_add(import->cells, g_string_chunk_insert(
                                       import->text, column == reading->columns[ECH_FIELD_POSITION]
                                                         ? ""
                                                         : ech_row_get(row, column)));
}

static gboolean has_too_many_vertices(const EchReading *reading, const Pass *pass) {
  return reading->options->reads_boundaries && pass->n_vertices > ECH_MAX_VERTICES;
}

static void read_place(EchReading *reading, const EchRow *row, gpointer data) {
  Pass *pass = data;
  g_clear_pointer(&pass->outline, ech_outline_unref);
  if (has_too_many_vertices(reading, pass))
    return;
  EchPlace place = {
      .id = ech_reading_get_cell(reading, row, ECH_FIELD_ID),
      .name = ech_reading_get_cell(reading, row, ECH_FIELD_NAME),
      .zone = ech_reading_get_cell(reading, row, ECH_FIELD_ZONE),
      .weight = 1,
  };
  if (pass->zones_are_merged && *place.zone)
    pass->zone_above = g_string_chunk_insert(pass->ids, place.zone);
  double apart[ECH_N_FIELDS];
  if (!(reading->join ? ech_reading_join_row(reading, row, &place, &pass->outline)
                      : read_position(reading, pass, row, &place.at)) ||
      !read_amounts_apart(reading, pass, row, apart) ||
      !read_amount(reading, pass, row, ECH_FIELD_WEIGHT, &pass->missing_weights, &place.weight) ||
      !read_amount(reading, pass, row, ECH_FIELD_FIXED_COST, &pass->missing_costs,
                   &place.fixed_cost) ||
      !ech_site_values_read(pass->values, row, &place))
    return;
  if (is_placed_total(reading, pass, row, &place)) {
    ech_reading_skip(reading, row, _("A row of totals"));
    pass->subtotal = 0;
    return;
  }

  if (pass->parts && add_to_earlier(reading, pass, row, place.weight))
    return;

  if (is_all_nines(place.weight))
    add_doubt(&pass->nines, row);
  char made_id[24];
  gboolean has_ids = reading->columns[ECH_FIELD_ID] >= 0;
  if (!has_ids) {
    place.id =
        format_count(ech_places_get_count(reading->import->places) + 1, made_id + sizeof made_id);
  } else if (!*place.id) {
    g_snprintf(made_id, sizeof made_id, "line-%u", row->line);
    place.id = made_id;
    add_doubt(&pass->missing_ids, row);
  }
  if (has_ids && !claim_id(reading, pass, row, place.id))
    return;
  if (pass->zone_above && !*place.zone) {
    place.zone = pass->zone_above;
    add_doubt(&pass->filled_zones, row);
  }
  pass->total += place.weight;
  pass->subtotal += place.weight;
  pass->extent = (EchBox){MIN(pass->extent.west, place.at.x), MIN(pass->extent.south, place.at.y),
                          MAX(pass->extent.east, place.at.x), MAX(pass->extent.north, place.at.y)};
  if (pass->parts)
    remember_place(reading, pass, row);
  EchPlaces *places = reading->import->places;
  ech_places_append(places, &place);
  if (pass->outline && keeps_outlines(reading, pass))
    ech_places_set_outline(places, ech_places_get_count(places) - 1, ECH_OUTLINE_OWN,
                           pass->outline);
  if (reading->options->reads_boundaries)
    keep_cells(reading, row);
  for (guint i = 0; i < pass->n_apart; i++) {
    ech_places_set_number(places, ech_places_get_count(places) - 1, pass->apart[i]->field,
                          apart[i]);
    if (apart[i] == ECH_FAULTY_AMOUNT)
      add_doubt(&pass->kept_faults, row);
  }
}

static void note_doubt(EchReading *reading, const Doubt *doubt, const char *sentence) {
  if (doubt->count == 1)
    ech_reading_note(reading, _("%s (line %u)."), sentence, doubt->first_line);
  else if (doubt->count > 1)
    ech_reading_note(reading, _("%s (%u rows, from line %u)."), sentence, doubt->count,
                     doubt->first_line);
}

static void note_outlines(EchReading *reading, const Pass *pass) {
  EchPlaces *places = reading->import->places;
  reading->import->holds_polygons = pass->areas.count > 0;
  if (pass->n_vertices > ECH_MAX_VERTICES) {
    for (guint i = 0; i < ech_places_get_count(places); i++)
      ech_places_set_outline(places, i, ECH_OUTLINE_OWN, NULL);
    ech_reading_note(
        reading,
        _("The outlines were dropped, as they have more than the limit of %d million vertices."),
        ECH_MAX_VERTICES / 1000000);
  }
  if (!ech_places_have_outlines(places, ECH_OUTLINE_OWN)) {
    note_doubt(reading, &pass->areas, _("Each polygon became a point inside it"));
    return;
  }
  g_ptr_array_insert(
      reading->import->notes, 0,
      g_strdup(_("Each polygon keeps its outline, but distances run to one point inside it.")));
  note_doubt(reading, &pass->broken_areas,
             _("A polygon that is broken, or has no place on the map, is only a point"));
}

static void note_doubts(EchReading *reading, const Pass *pass) {
  note_outlines(reading, pass);
  note_doubt(reading, &pass->lines, _("Each line or group of points became its middle point"));
  note_doubt(reading, &pass->disagreements,
             _("Where the geometry disagrees with the latitude and longitude columns, the geometry "
               "was used"));
  note_doubt(reading, &pass->letters_o,
             reading->frame.o_is_east
                 ? _("“O” was read as east, as the headers are German or Dutch")
                 : _("“O” was read as west, as in Spanish, French, Italian and Portuguese"));
  note_doubt(reading, &pass->filled_zones,
             _("An empty zone was taken for the one above, as in merged cells"));
  note_doubt(reading, &pass->missing_ids, _("A row without an id was named after its line"));
  note_doubt(reading, &pass->missing_weights, _("An empty or withheld weight counts as 0"));
  g_autofree char *code = g_strdup_printf(
      _("%.10g was taken as a code for no data, and counts as 0"), pass->no_data_code);
  note_doubt(reading, &pass->codes, code);
  /* A town can have 9,999 people, but few do. */
  if (pass->nines.count > 1 &&
      pass->nines.count > ech_places_get_count(reading->import->places) / 500)
    note_doubt(reading, &pass->nines,
               _("A weight such as 9999 may be a code for no data, but was taken as it stands"));
  note_doubt(reading, &pass->kept_faults,
             _("A capacity that is negative or not a number must be put right before capacities "
               "can count"));
  note_doubt(reading, &pass->missing_costs, _("An empty or withheld fixed cost counts as 0"));
}

static void drop_lost_subtotals(GArray *lost) {
  guint n_kept = 0;
  for (guint i = 0; i < lost->len; i++)
    if (!(g_array_index(lost, EchLostRow, i).weight > 0))
      g_array_index(lost, EchLostRow, n_kept++) = g_array_index(lost, EchLostRow, i);
  g_array_set_size(lost, n_kept);
}

gboolean ech_reading_read_places(EchReading *reading, GError **error) {
  g_autoptr(EchSiteValues) values = ech_site_values_new(reading);
  g_autoptr(GHashTable) id_lines = g_hash_table_new(g_str_hash, g_str_equal);
  g_autoptr(GStringChunk) ids = g_string_chunk_new(1 << 16);
  g_autoptr(GHashTable) parts =
      reading->import->selection->adds_up
          ? g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL)
          : NULL;
  Pass pass = {values,
               id_lines,
               ids,
               has_merged_zones(reading),
               .parts = parts,
               .extent = {INFINITY, INFINITY, -INFINITY, -INFINITY}};
  guint n_fields;
  const EchPlaceField *fields = ech_place_fields(&n_fields);
  for (guint i = 0; i < n_fields; i++)
    if (fields[i].offset == ECH_STORED_APART && reading->columns[fields[i].field] >= 0)
      pass.apart[pass.n_apart++] = &fields[i];
  reading->import->places = ech_places_new(reading->frame.space);
  if (reading->join)
    ech_join_rewind(reading->join);
  gboolean is_read = ech_reading_visit_rows(reading, read_place, &pass, error);
  ech_outline_unref(pass.outline);
  if (!is_read)
    return FALSE;
  if (has_too_many_vertices(reading, &pass))
    return ech_fail(error, ECH_ERROR_TOO_LARGE,
                    _("%s has more than the limit of %d million vertices. Simplify its polygons, "
                      "or keep only those of your region."),
                    reading->import->file, ECH_MAX_VERTICES / 1000000);
  /* Where the places add up to the table's own total, the rows left out were subtotals. */
  if (pass.total > 0 && pass.total == reading->largest_total)
    drop_lost_subtotals(reading->import->lost);
  if (reading->join)
    ech_reading_end_join(reading);
  note_doubts(reading, &pass);
  ech_site_values_finish(values);
  if (!reading->options->boundaries)
    ech_reading_check_frame(reading, &pass.extent);
  return TRUE;
}
