/* The inspect command: how a file is read. */
#include "cli/flags/tables.h"
#include "cli/json.h"
#include "cli/output.h"
#include "wording/describe.h"

#include <math.h>
#include <stdio.h>

#define KINDS "demand|sites|jobs|staff"

static void declare(Arguments *arguments) {
  static const Flag flags[] = {
      {"json", 0, NULL, N_("Print the result as JSON")},
      {"as", 0, KINDS, N_("What the table holds; by default it is detected")},
      {"rows", 0, "N", N_("How many of the first rows to show; by default 5")},
      {"skip-bad-rows", 0, NULL, N_("List and skip rows with bad values")},
      {NULL},
  };
  arguments_declare(arguments, flags);
  declare_reading_flags(arguments, "", ECH_TABLE_UNKNOWN);
}

static const char *sheet_of(const EchImport *import) {
  const char *const *sheets = ech_import_get_sheets(import);
  return *sheets ? sheets[ech_import_get_sheet(import)] : NULL;
}

static const char *header_of(const EchImport *import, EchField field) {
  int column = ech_import_get_column(import, field);
  return column < 0 ? NULL : ech_import_get_headers(import)[column];
}

static void put_places(Json *json, const EchImport *import, guint n_rows) {
  const EchPlaces *places = ech_import_get_places(import);
  EchBox box;
  put_number(json, "placed", ech_places_get_count(places));
  put_number(json, "weight", ech_places_total_weight(places));
  if (ech_places_bounds(places, &box)) {
    double sides[] = {box.west, box.south, box.east, box.north};
    put_array(json, "bbox");
    for (guint i = 0; i < G_N_ELEMENTS(sides); i++)
      put_number(json, NULL, sides[i]);
    end_array(json);
  }
  put_boolean(json, "planar", ech_places_get_space(places) == ECH_SPACE_PLANE);
  put_array(json, "rows");
  for (guint i = 0; i < MIN(n_rows, ech_places_get_count(places)); i++) {
    const EchPlace *place = ech_places_get(places, i);
    put_object(json, NULL);
    put_text(json, "id", place->id);
    put_text(json, "name", place->name);
    if (*place->zone)
      put_text(json, "zone", place->zone);
    put_number(json, "x", place->at.x);
    put_number(json, "y", place->at.y);
    put_number(json, "weight", place->weight);
    if (ech_import_get_kind(import) == ECH_TABLE_SITES) {
      put_text(json, "status", ech_site_status_get_id(place->status));
      put_number(json, "level", place->level ? (double)place->level : NAN);
    }
    end_object(json);
  }
  end_array(json);
}

static void put_choice_of_rows(Json *json, const EchImport *import) {
  guint count;
  const EchImportFilter *filters = ech_import_get_filters(import, &count);
  put_array(json, "filters");
  for (guint i = 0; i < count; i++) {
    put_object(json, NULL);
    put_text(json, "column", ech_import_get_headers(import)[filters[i].column]);
    put_text(json, "kept", filters[i].kept);
    put_boolean(json, "automatic", filters[i].is_automatic);
    end_object(json);
  }
  end_array(json);
}

static void put_unmatched(Json *json, const EchImport *import) {
  guint n_rows;
  const EchPlaces *shapes = ech_import_get_unmatched(import, &n_rows);
  if (!shapes)
    return;
  put_number(json, "unmatched_rows", n_rows);
  put_number(json, "unmatched_shapes", ech_places_get_count(shapes));
  put_array(json, "shapes_left_out");
  for (guint i = 0; i < ech_places_get_count(shapes); i++) {
    put_object(json, NULL);
    put_text(json, "id", ech_places_get(shapes, i)->id);
    put_text(json, "name", ech_places_get(shapes, i)->name);
    end_object(json);
  }
  end_array(json);
}

static void print_as_json(const EchImport *import, guint n_rows) {
  g_auto(GStrv) kinds = g_strsplit(KINDS, "|", -1);
  const EchWorkforce *workforce = ech_import_get_workforce(import);
  g_autoptr(Json) json = json_new();
  put_text(json, "table", kinds[ech_import_get_kind(import)]);
  if (workforce) {
    put_number(json, "grades", ech_workforce_get_n_grades(workforce));
    put_number(json, "patterns", ech_workforce_get_n_contracts(workforce));
  } else {
    put_places(json, import, n_rows);
  }
  put_object(json, "columns");
  for (EchField field = 0; field < ECH_N_FIELDS; field++)
    if (header_of(import, field))
      put_text(json, ech_field_get_key(field), header_of(import, field));
  end_object(json);
  put_text(json, "sheet", sheet_of(import));
  put_text(json, "encoding", ech_import_get_encoding(import));
  put_text(json, "crs", ech_import_get_crs(import));
  put_choice_of_rows(json, import);
  put_unmatched(json, import);
  put_array(json, "unused");
  for (const char *const *header = ech_import_get_unused(import); *header; header++)
    put_text(json, NULL, *header);
  end_array(json);
  put_array(json, "notes");
  for (const char *const *note = ech_import_get_notes(import); *note; note++)
    put_text(json, NULL, *note);
  end_array(json);
  guint count;
  const EchSkippedRow *skipped = ech_import_get_skipped(import, &count);
  put_array(json, "skipped");
  for (guint i = 0; i < count; i++) {
    put_object(json, NULL);
    put_number(json, "line", skipped[i].line);
    put_text(json, "reason", skipped[i].reason);
    end_object(json);
  }
  end_array(json);
  json_print(json);
}

static void add_fact(TextTable *table, const char *label, const char *text) {
  if (text) {
    text_table_add(table, label);
    text_table_add(table, text);
  }
}

static void print_rows(const EchPlaces *places, gboolean are_sites, guint n_rows) {
  TextTable *table = text_table_new(are_sites ? "llrrlr" : "llrrr");
  text_table_add_titles(table,
                        (const char *[]){N_("Id"), N_("Name"), "x", "y",
                                         are_sites ? N_("Status") : N_("Weight"), N_("Level")});
  for (guint i = 0; i < MIN(n_rows, ech_places_get_count(places)); i++) {
    const EchPlace *place = ech_places_get(places, i);
    text_table_add(table, place->id);
    text_table_add(table, place->name);
    text_table_take(table, ech_format_number(place->at.x, 6));
    text_table_take(table, ech_format_number(place->at.y, 6));
    if (are_sites) {
      text_table_add(table, ech_site_status_get_title(place->status));
      text_table_take(table, place->level ? ech_format_number(place->level, 0) : g_strdup(""));
    } else {
      text_table_take(table, ech_format_amount(place->weight));
    }
  }
  putchar('\n');
  text_table_finish(table);
}

static void print_as_text(const EchImport *import, guint n_rows) {
  const EchPlaces *places = ech_import_get_places(import);
  TextTable *table = text_table_new("ll");
  if (places) {
    text_table_add(table, _("Places"));
    text_table_take(table, ech_format_amount(ech_places_get_count(places)));
    text_table_add(table, _("Total weight"));
    text_table_take(table, ech_format_amount(ech_places_total_weight(places)));
  }
  add_fact(table, _("Sheet"), sheet_of(import));
  add_fact(table, _("Encoding"), ech_import_get_encoding(import));
  add_fact(table, _("Coordinate system"), ech_import_get_crs(import));
  for (EchField field = 0; field < ECH_N_FIELDS; field++) {
    g_autofree char *label = g_strdup_printf(_("Column for %s"), ech_field_get_key(field));
    add_fact(table, label, header_of(import, field));
  }
  for (const char *const *note = ech_import_get_notes(import); *note; note++)
    add_fact(table, _("Note"), *note);
  guint count;
  const EchSkippedRow *skipped = ech_import_get_skipped(import, &count);
  for (guint i = 0; i < count; i++) {
    text_table_take(table, skipped[i].line ? g_strdup_printf(_("Skipped line %u"), skipped[i].line)
                                           : g_strdup(_("Skipped")));
    text_table_add(table, skipped[i].reason);
  }
  text_table_finish(table);
  if (places && n_rows > 0)
    print_rows(places, ech_import_get_kind(import) == ECH_TABLE_SITES, n_rows);
}

static gboolean run(const Invocation *call, GError **error) {
  Arguments *arguments = call->arguments;
  const char *path = arguments_word(arguments, 0);
  gboolean as_json = arguments_has(arguments, "json");
  guint kind = ECH_TABLE_UNKNOWN;
  guint64 n_rows = 5;
  if (!path)
    return ech_fail(error, ECH_ERROR_INPUT, _("name a file"));
  if (!arguments_choice(arguments, "as", KINDS, &kind, error) ||
      !arguments_count(arguments, "rows", 0, G_MAXINT, &n_rows, error))
    return FALSE;
  g_autoptr(EchImportOptions) options = read_import_options(arguments, "", kind, error);
  if (!options || !arguments_all_used(arguments, error))
    return FALSE;
  g_autoptr(EchImport) import = ech_import_read(path, options, &call->monitor, error);
  if (import)
    (as_json ? print_as_json : print_as_text)(import, n_rows);
  return import != NULL;
}

const Command inspect_command = {"inspect", "FILE", N_("Show how a table is read"), declare, run};
