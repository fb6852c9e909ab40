/* A table of places in a project file: a column for each field that is in use. */
#include "base/numbers.h"
#include "io/project/format.h"
#include "io/project/outlines.h"
#include "model/cells.h"
#include "model/place-fields.h"

#include <string.h>

/* The texts follow each other, each ended by a NUL. */
static void write_texts(GVariantBuilder *columns, const EchPlaces *places,
                        const EchPlaceField *field) {
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < ech_places_get_count(places); i++) {
    const char *value = ech_place_get_text(ech_places_get(places, i), field);
    g_string_append_len(text, value, strlen(value) + 1);
  }
  gsize length = text->len;
  if (length > ech_places_get_count(places) || field->field == ECH_FIELD_ID)
    ech_record_put_array(columns, field->key, "ay", g_string_free(text, FALSE), length);
  else
    g_string_free(text, TRUE);
}

static void write_numbers(GVariantBuilder *columns, const EchPlaces *places,
                          const EchPlaceField *field) {
  guint count = ech_places_get_count(places);
  g_autofree double *values = g_new(double, count);
  gboolean in_use = FALSE;
  for (guint i = 0; i < count; i++) {
    values[i] = ech_places_get_number(places, i, field->field);
    in_use |= !ech_same_number(values[i], field->standard);
  }
  if (in_use)
    ech_record_put_array(columns, field->key, "ad", g_steal_pointer(&values),
                         count * sizeof(double));
}

void ech_write_places(GVariantBuilder *record, gconstpointer part, EchSharedParts *parts) {
  GVariantBuilder columns = ECH_RECORD_INIT;
  guint n_fields;
  const EchPlaceField *fields = ech_place_fields(&n_fields);
  for (const EchPlaceField *field = fields; field < fields + n_fields; field++)
    (field->type == ECH_VALUE_TEXT ? write_texts : write_numbers)(&columns, part, field);
  ech_record_put(record, "space", "t", (guint64)ech_places_get_space(part));
  ech_record_put(record, "count", "t", (guint64)ech_places_get_count(part));
  if (ech_places_get_cell_km(part) > 0)
    ech_record_put(record, "cell_km", "d", ech_places_get_cell_km(part));
  ech_record_put(record, "columns", ECH_RECORD_TYPE, &columns);
  ech_write_outlines(record, part);
}

/* What is left of a column. */
typedef struct {
  const EchPlaceField *field;
  const char *text;
  const double *numbers;
  gsize left;
} Column;

/* NULL when there is no valid one. */
static const char *take_text(Column *column) {
  if (!column->text)
    return column->field->field == ECH_FIELD_ID ? NULL : "";
  const char *start = column->text, *end = memchr(start, 0, column->left);
  if (!end || !g_utf8_validate(start, -1, NULL))
    return NULL;
  column->left -= end + 1 - start;
  column->text = end + 1;
  return start;
}

/* Looser than what can be typed: programs could save these, and a project must open whole. */
static gboolean can_hold(const EchPlaceField *field, EchSpace space, double value) {
  if (field->type == ECH_VALUE_COORDINATE)
    return space == ECH_SPACE_NONE || fabs(value) <= (space == ECH_SPACE_PLANE      ? G_MAXDOUBLE
                                                      : field->field == ECH_FIELD_X ? 360
                                                                                    : 90);
  if (field->type == ECH_VALUE_AMOUNT && field->offset != ECH_STORED_APART)
    return field->field == ECH_FIELD_WEIGHT ? ech_is_amount(value) : isfinite(value);
  g_autofree char *fault = ech_place_field_dup_fault(field, space, value);
  return !fault || ech_same_number(value, field->standard) ||
         (field->keeps_faults && value == ECH_FAULTY_AMOUNT);
}

static gboolean read_row(Column *columns, guint n_columns, EchPlaces *places) {
  EchPlace place = {0};
  guint row = ech_places_get_count(places);
  for (Column *column = columns; column < columns + n_columns; column++) {
    const EchPlaceField *field = column->field;
    if (field->type == ECH_VALUE_TEXT) {
      ech_place_set_text(&place, field, take_text(column));
      if (!ech_place_get_text(&place, field))
        return FALSE;
    } else if (column->numbers &&
               !can_hold(field, ech_places_get_space(places), column->numbers[row])) {
      return FALSE;
    } else if (field->offset != ECH_STORED_APART) {
      ech_place_set_number(&place, field, column->numbers ? column->numbers[row] : field->standard);
    }
  }
  if (ech_places_find(places, place.id) >= 0)
    return FALSE;
  ech_places_append(places, &place);
  for (Column *column = columns; column < columns + n_columns; column++)
    if (column->numbers && column->field->offset == ECH_STORED_APART)
      ech_places_set_number(places, row, column->field->field, column->numbers[row]);
  return TRUE;
}

gpointer ech_read_places(EchRecord *record, const EchSharedParts *parts) {
  EchPlaces *places = ech_places_new(ech_record_get_whole(record, "space", ECH_SPACE_NONE, 0));
  guint count = ech_record_get_whole(record, "count", G_MAXINT, 0), n_fields;
  const EchPlaceField *fields = ech_place_fields(&n_fields);
  double cell_km = ech_record_get_number(record, "cell_km", 0);
  if (ech_record_expect(record, cell_km >= 0 && cell_km <= ECH_MAX_CELL_KM))
    ech_places_set_cell_km(places, cell_km);
  g_auto(EchRecord) stored = ech_record_get_record(record, "columns");
  Column columns[ECH_N_FIELDS] = {0};
  for (guint i = 0; i < n_fields; i++) {
    Column *column = &columns[i];
    column->field = &fields[i];
    if (fields[i].type == ECH_VALUE_TEXT)
      column->text = ech_record_get_array(&stored, fields[i].key, "ay", 1, &column->left);
    else
      column->numbers =
          ech_record_get_array(&stored, fields[i].key, "ad", sizeof(double), &column->left);
    ech_record_expect(record, !column->numbers || column->left == count);
  }
  for (guint row = 0; row < count && !record->state->error; row++)
    ech_record_expect(record, read_row(columns, n_fields, places));
  for (guint i = 0; i < n_fields; i++)
    ech_record_expect(record, !columns[i].text || columns[i].left == 0);
  ech_read_outlines(record, places);
  return places;
}
