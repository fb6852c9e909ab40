/* Runs the steps of an import, and holds its result. */
#include "io/table/join/join.h"
#include "model/data-notes.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#define MAX_SEARCHED_SHEETS 64

static EchImport *new_import(void) {
  EchImport *import = g_new0(EchImport, 1);
  memset(import->columns, ECH_NO_COLUMN, sizeof import->columns);
  import->notes = g_ptr_array_new_null_terminated(1, g_free, TRUE);
  import->unused = g_ptr_array_new_null_terminated(1, NULL, TRUE);
  import->selection = ech_selection_new();
  import->skipped = g_array_new(FALSE, FALSE, sizeof(EchSkippedRow));
  import->lost = g_array_new(FALSE, FALSE, sizeof(EchLostRow));
  import->values = g_array_new(FALSE, FALSE, sizeof(EchImportValue));
  import->cells = g_ptr_array_new();
  import->text = g_string_chunk_new(1024);
  return import;
}

/* Forgets what a pass over the rows found. */
static void clear_rows(EchImport *import) {
  g_clear_pointer(&import->places, ech_places_unref);
  g_clear_pointer(&import->workforce, ech_workforce_unref);
  g_array_set_size(import->skipped, 0);
  g_array_set_size(import->lost, 0);
  g_array_set_size(import->values, 0);
  g_ptr_array_set_size(import->cells, 0);
  g_clear_pointer(&import->unmatched_shapes, ech_places_unref);
  if (import->question == ECH_ASK_BAD_ROWS) {
    import->question = ECH_ASK_NOTHING;
    g_clear_pointer(&import->question_message, g_free);
  }
}

void ech_import_free(EchImport *import) {
  clear_rows(import);
  g_free(import->question_message);
  g_strfreev(import->headers);
  g_strfreev(import->sheets);
  g_free(import->encoding);
  g_free(import->crs);
  g_ptr_array_unref(import->notes);
  g_ptr_array_unref(import->unused);
  g_clear_pointer(&import->selection, ech_selection_free);
  g_array_unref(import->skipped);
  g_array_unref(import->lost);
  g_array_unref(import->values);
  g_ptr_array_unref(import->cells);
  g_free(import->file);
  g_string_chunk_free(import->text);
  g_free(import);
}

static void free_reading(EchReading *reading) {
  if (reading->frame.projection)
    reading->frame.gis->close(reading->frame.projection);
  g_clear_pointer(&reading->import, ech_import_free);
  g_clear_pointer(&reading->join, ech_join_free);
  ech_profile_free(reading->profile);
  g_free(reading->also_used);
  g_free(reading->sheet_note);
  g_free(reading);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchReading, free_reading)

static void note_layout(EchReading *reading) {
  const EchProfile *profile = reading->profile;
  const EchDecoded *decoded = ech_rows_get_decoding(reading->rows);
  reading->import->encoding = decoded ? g_strdup(decoded->encoding) : NULL;
  if (decoded && decoded->guessed)
    ech_reading_note(reading,
                     _("The text is not UTF-8. It was read as %s, in which its accented letters "
                       "make most sense."),
                     decoded->encoding);
  if (decoded && decoded->damaged)
    ech_reading_note(reading, _("Some characters are not valid %s, and were replaced."),
                     decoded->encoding);
  for (const char *const *note = ech_rows_get_notes(reading->rows); *note; note++)
    ech_reading_note(reading, "%s", *note);
  if (profile->data_row > profile->header_row + 1 && !profile->has_tags)
    ech_reading_note(reading, _("Lines %u to %u were read as one header."),
                     ech_profile_get_row(profile, profile->header_row)->line,
                     ech_profile_get_row(profile, profile->data_row - 1)->line);
}

static EchReading *new_reading(EchRows *rows, guint sheet, const EchImportOptions *options,
                               GError **error) {
  ech_rows_select_sheet(rows, sheet);
  EchProfile *profile = ech_profile_new(rows, error);
  if (!profile)
    return NULL;
  EchImport *import = new_import();
  import->file = g_path_get_basename(ech_rows_get_name(rows));
  import->sheet = sheet;
  import->sheets = g_strdupv((char **)ech_rows_get_sheets(rows));
  EchReading *reading = g_new(EchReading, 1);
  *reading =
      (EchReading){options, rows, profile, import, import->columns, .repeated_id = ECH_NO_COLUMN};
  reading->frame.spare_x = reading->frame.spare_y = ECH_NO_COLUMN;
  return reading;
}

static void add_filters(EchReading *reading) {
  const EchProfile *profile = reading->profile;
  for (guint i = 0; i < reading->options->conditions->len && profile->sample->len > 0; i++) {
    const EchCondition *condition = reading->options->conditions->pdata[i];
    const char *name = condition->column_name;
    int column =
        name ? ech_find_column((const char *const *)profile->headers, profile->n_columns, name)
             : condition->column;
    if ((guint)column < profile->n_columns)
      ech_selection_add(reading->import->selection, profile, column, condition);
    else if (name)
      ech_reading_ask(reading, ECH_ASK_COLUMNS, _("There is no column “%s”."), name);
  }
}

/* Columns are judged by the rows that will be read: a code is distinct within one year. */
static gboolean choose_columns(EchReading *reading, EchTableKind kind, GError **error) {
  EchImport *import = reading->import;
  EchProfile *profile = reading->profile;
  gboolean is_empty = profile->sample->len == 0;
  if (import->selection->filters->len > 0 &&
      !ech_profile_narrow(profile, reading->rows, ech_selection_apply, import->selection, error))
    return FALSE;
  import->headers = g_strdupv(profile->headers);
  reading->also_used = g_new0(gboolean, profile->n_columns);
  int key = ech_rows_get_key_column(reading->rows);
  if ((guint)key < profile->n_columns)
    reading->also_used[key] = TRUE;
  import->kind = kind == ECH_TABLE_UNKNOWN ? ech_reading_guess_kind(reading) : kind;
  note_layout(reading);
  if (is_empty)
    ech_reading_ask(reading, ECH_ASK_COLUMNS,
                    import->sheets[0] ? _("The sheet is empty.") : _("The file is empty."));
  else if (import->selection->n_rows > 0 && import->selection->n_kept == 0)
    ech_reading_ask_about_filters(reading);
  else
    return ech_reading_choose_columns(reading, error);
  return TRUE;
}

/* Profiles a sheet and chooses its columns. */
static EchReading *begin_sheet(EchRows *rows, guint sheet, const EchImportOptions *options,
                               GError **error) {
  g_autoptr(EchReading) reading = new_reading(rows, sheet, options, error);
  if (!reading)
    return NULL;
  add_filters(reading);
  return choose_columns(reading, options->kind, error) ? g_steal_pointer(&reading) : NULL;
}

/* The same sheet, with the rows that an earlier reading has selected. */
static EchReading *begin_again(EchReading *earlier, GError **error) {
  g_autoptr(EchReading) reading =
      new_reading(earlier->rows, earlier->import->sheet, earlier->options, error);
  if (!reading)
    return NULL;
  ech_selection_free(reading->import->selection);
  reading->import->selection = g_steal_pointer(&earlier->import->selection);
  reading->sheet_note = g_steal_pointer(&earlier->sheet_note);
  return choose_columns(reading, earlier->import->kind, error) ? g_steal_pointer(&reading) : NULL;
}

static EchReading *begin_given_sheet(EchRows *rows, const EchImportOptions *options,
                                     GError **error) {
  const char *const *sheets = ech_rows_get_sheets(rows);
  int sheet = ech_find_name(sheets, g_strv_length((char **)sheets), options->sheet);
  if (sheet >= 0)
    return begin_sheet(rows, sheet, options, error);
  g_autofree char *list = g_strjoinv("”, “", (char **)sheets);
  ech_rows_fail(rows, 0, NULL, error, _("There is no sheet “%s”, only “%s”."), options->sheet,
                list);
  return NULL;
}

/* In a pivot table, a heading such as "T2X" can pass for x. */
static gboolean has_sure_position(const EchReading *reading) {
  int column = reading->columns[ECH_FIELD_Y];
  const EchColumnStats *y = column < 0 ? NULL : &reading->profile->columns[column];
  return reading->columns[ECH_FIELD_POSITION] >= 0 ||
         ech_reading_get_match(reading, ECH_FIELD_Y, ECH_TERM_LATITUDE) > 0 ||
         ech_reading_get_match(reading, ECH_FIELD_Y, ECH_TERM_Y) == ECH_MATCH_WHOLE ||
         (y && (y->precise > 0 || y->beyond_360 > 0));
}

/* What counts, in order: that a sheet can be read, that it is not hidden, that its positions are
 * sure, and its weights. */
static int rate_sheet(const EchReading *reading) {
  const EchProfile *profile = reading->profile;
  if (profile->data_row == profile->sample->len)
    return 0;
  if (reading->import->question != ECH_ASK_NOTHING)
    return 1;
  return 2 + 4 * !ech_rows_is_sheet_hidden(reading->rows, reading->import->sheet) +
         2 * has_sure_position(reading) + (reading->columns[ECH_FIELD_WEIGHT] >= 0);
}

static EchReading *begin_best_sheet(EchRows *rows, const EchImportOptions *options,
                                    GError **error) {
  const char *const *sheets = ech_rows_get_sheets(rows);
  g_autoptr(EchReading) best = begin_sheet(rows, 0, options, error);
  if (!best || !sheets[0] || !sheets[1])
    return g_steal_pointer(&best);
  guint n_usable = rate_sheet(best) > 1;
  for (guint i = 1; sheets[i] && i < MAX_SEARCHED_SHEETS; i++) {
    EchReading *other = begin_sheet(rows, i, options, error);
    if (!other)
      return NULL;
    n_usable += rate_sheet(other) > 1;
    if (rate_sheet(other) > rate_sheet(best)) {
      free_reading(best);
      best = other;
    } else {
      free_reading(other);
    }
  }
  ech_rows_select_sheet(rows, best->import->sheet);
  if (n_usable > 0)
    best->sheet_note = g_strdup_printf(
        ech_rows_is_sheet_hidden(rows, best->import->sheet)
            ? _("The hidden sheet “%s” was read, as no visible one has the columns needed.")
        : n_usable > 1 ? _("Only “%s” was read, as the first sheet that fits best. Other "
                           "sheets could be read too.")
                       : _("“%s” was read, as no other sheet has the columns needed."),
        sheets[best->import->sheet]);
  return g_steal_pointer(&best);
}

static gboolean holds_places(const EchImport *import) { return import->kind <= ECH_TABLE_SITES; }

static gboolean read_rows_once(EchReading *reading, GError **error) {
  memset(reading->votes, 0, sizeof reading->votes);
  reading->largest_total = 0;
  return holds_places(reading->import) ? ech_reading_read_places(reading, error)
                                       : ech_reading_read_workforce(reading, error);
}

/* Ids and decimal marks are guessed from the top of the table. In the rare case that a later row
 * proves a guess wrong, the rows are read again. */
static gboolean read_rows(EchReading *reading, GError **error) {
  EchImport *import = reading->import;
  for (EchField field = ECH_FIELD_X; field < ECH_N_FIELDS; field++)
    if (reading->columns[field] >= 0)
      reading->votes[field] = reading->profile->columns[reading->columns[field]].votes;
  ech_reading_choose_marks(reading);
  guint n_notes = import->notes->len;
  if (!read_rows_once(reading, error))
    return FALSE;
  gboolean drop_ids = reading->repeated_id >= 0 && reading->ids_guessed;
  if (ech_reading_choose_marks(reading) || drop_ids) {
    clear_rows(import);
    g_ptr_array_remove_range(import->notes, n_notes, import->notes->len - n_notes);
    if (drop_ids) {
      ech_reading_note(reading, _("“%s” repeats its values, so the places were numbered instead."),
                       ech_reading_get_header(reading, ECH_FIELD_ID));
      reading->columns[ECH_FIELD_ID] = ECH_NO_COLUMN;
    }
    if (!read_rows_once(reading, error))
      return FALSE;
  }
  ech_reading_note_marks(reading);
  return TRUE;
}

static void check_not_empty(EchReading *reading) {
  const EchImport *import = reading->import;
  guint count = holds_places(import)             ? ech_places_get_count(import->places)
                : import->kind == ECH_TABLE_JOBS ? ech_workforce_get_n_grades(import->workforce)
                                                 : ech_workforce_get_n_contracts(import->workforce);
  if (count > 0)
    return;
  if (import->skipped->len <= reading->profile->header_row) {
    ech_reading_ask(reading, ECH_ASK_COLUMNS, _("The table is empty below its header."));
    return;
  }
  const EchSkippedRow *first =
      &g_array_index(import->skipped, EchSkippedRow, reading->profile->header_row);
  ech_reading_ask(reading, ECH_ASK_COLUMNS, _("No row could be used. Line %u: %s"), first->line,
                  first->reason);
}

static gboolean read_sheet(EchReading *reading, GError **error) {
  if (reading->import->question != ECH_ASK_NOTHING)
    return TRUE;
  if ((holds_places(reading->import) && !ech_reading_choose_frame(reading, error)) ||
      !read_rows(reading, error))
    return FALSE;
  check_not_empty(reading);
  return TRUE;
}

static void finish(EchReading *reading) {
  EchImport *import = reading->import;
  if (reading->sheet_note)
    g_ptr_array_insert(import->notes, 0, g_steal_pointer(&reading->sheet_note));
  if (import->places || import->workforce) {
    ech_reading_note_filters(reading);
    ech_reading_note_unused(reading);
  }
  if (import->places && !reading->options->reads_boundaries)
    ech_places_simplify_outlines(import->places, ECH_OUTLINE_OWN);
  ech_selection_finish(import->selection);
}

static EchImport *read_table(EchRows *rows, const EchImportOptions *options, GError **error) {
  g_autoptr(EchReading) reading = options->sheet && ech_rows_get_sheets(rows)[0]
                                      ? begin_given_sheet(rows, options, error)
                                      : begin_best_sheet(rows, options, error);
  gboolean changed = FALSE;
  if (!reading || !read_sheet(reading, error) ||
      (reading->import->places && !ech_reading_settle_repeats(reading, &changed, error)))
    return NULL;
  if (changed) {
    g_autoptr(EchReading) earlier = g_steal_pointer(&reading);
    clear_rows(earlier->import);
    reading = begin_again(earlier, error);
    if (!reading || !read_sheet(reading, error))
      return NULL;
  }
  finish(reading);
  return g_steal_pointer(&reading->import);
}

/* Takes the rows, which may be NULL after an error. */
static EchImport *preview(EchRows *opened, const EchImportOptions *given, const EchMonitor *monitor,
                          GError **error) {
  g_autoptr(EchRows) rows = opened;
  g_autoptr(EchBoundaries) boundaries =
      rows && given->join ? ech_boundaries_read(given->join, given->crs, monitor, error) : NULL;
  if (!rows || (given->join && !boundaries))
    return NULL;
  EchImportOptions options = *given;
  options.boundaries = boundaries;
  options.joins_towns &= !boundaries;
  g_autoptr(EchImport) import = read_table(rows, &options, error);
  return import && ech_import_apply_regions(import, given, monitor, error)
             ? g_steal_pointer(&import)
             : NULL;
}

EchImport *ech_import_preview(const char *path, const EchImportOptions *options,
                              const EchMonitor *monitor, GError **error) {
  g_auto(EchSourceRequest) request = ech_source_request_for(options);
  EchRows *rows = ech_source_request_open(&request, path, options->encoding, monitor, error);
  EchImportOptions told = *options;
  told.has_sure_positions = request.origin == ECH_ORIGIN_COUNTRY;
  EchImport *import = preview(rows, &told, monitor, error);
  if (import)
    ech_source_request_finish(&request, import);
  return import;
}

EchImport *ech_import_preview_bytes(GBytes *bytes, const char *name,
                                    const EchImportOptions *options, const EchMonitor *monitor,
                                    GError **error) {
  return preview(ech_rows_open_bytes(bytes, name, options->encoding, monitor, error), options,
                 monitor, error);
}

/* Takes the import. */
static EchImport *insist(EchImport *import, GError **error) {
  if (!import || import->question == ECH_ASK_NOTHING)
    return import;
  g_set_error_literal(error, ECH_ERROR, ECH_ERROR_INPUT, import->question_message);
  ech_import_free(import);
  return NULL;
}

EchImport *ech_import_read(const char *path, const EchImportOptions *options,
                           const EchMonitor *monitor, GError **error) {
  return insist(ech_import_preview(path, options, monitor, error), error);
}

EchImport *ech_import_read_bytes(GBytes *bytes, const char *name, const EchImportOptions *options,
                                 const EchMonitor *monitor, GError **error) {
  return insist(ech_import_preview_bytes(bytes, name, options, monitor, error), error);
}

static EchWorkforce *read_half(const char *path, const EchImportOptions *given, EchTableKind kind,
                               const EchWorkforce *other_half, GPtrArray *notes, GError **error) {
  g_autoptr(EchImportOptions) options =
      given ? ech_import_options_copy(given) : ech_import_options_new(kind);
  ech_import_options_set_kind(options, kind);
  ech_import_options_set_workforce(options, other_half);
  g_autoptr(EchImport) import = ech_import_read(path, options, NULL, error);
  if (!import)
    return NULL;
  g_autofree char *name = g_filename_display_name(path);
  for (guint i = 0; notes && i < import->notes->len; i++)
    g_ptr_array_add(notes, g_strdup_printf("%s: %s", name, (char *)import->notes->pdata[i]));
  for (guint i = 0; notes && i < import->skipped->len; i++) {
    const EchSkippedRow *row = &g_array_index(import->skipped, EchSkippedRow, i);
    g_ptr_array_add(
        notes, g_strdup_printf(_("%s, line %u was skipped: %s"), name, row->line, row->reason));
  }
  return g_steal_pointer(&import->workforce);
}

EchWorkforce *ech_import_read_workforce(const char *jobs_path, const EchImportOptions *jobs_options,
                                        const char *staff_path,
                                        const EchImportOptions *staff_options, GPtrArray *notes,
                                        GError **error) {
  g_autoptr(EchWorkforce) jobs =
      read_half(jobs_path, jobs_options, ECH_TABLE_JOBS, NULL, notes, error);
  return jobs ? read_half(staff_path, staff_options, ECH_TABLE_STAFF, jobs, notes, error) : NULL;
}

EchImportQuestion ech_import_get_question(const EchImport *import, const char **message) {
  if (message)
    *message = import->question_message;
  return import->question;
}

gboolean ech_import_lacks_positions(const EchImport *import) { return import->lacks_positions; }

const EchPlaces *ech_import_get_unmatched(const EchImport *import, guint *n_rows) {
  *n_rows = import->n_unmatched_rows;
  return import->unmatched_shapes;
}

EchTableKind ech_import_get_kind(const EchImport *import) { return import->kind; }

const EchPlaces *ech_import_get_places(const EchImport *import) { return import->places; }

const EchWorkforce *ech_import_get_workforce(const EchImport *import) { return import->workforce; }

const char *const *ech_import_get_headers(const EchImport *import) {
  return (const char *const *)import->headers;
}

int ech_import_get_column(const EchImport *import, EchField field) {
  return import->columns[field];
}

const char *const *ech_import_get_sheets(const EchImport *import) {
  return (const char *const *)import->sheets;
}

guint ech_import_get_sheet(const EchImport *import) { return import->sheet; }

const char *ech_import_get_encoding(const EchImport *import) { return import->encoding; }

const char *ech_import_get_crs(const EchImport *import) { return import->crs; }

const char *const *ech_import_get_notes(const EchImport *import) {
  return (const char *const *)import->notes->pdata;
}

const EchSkippedRow *ech_import_get_skipped(const EchImport *import, guint *count) {
  *count = import->skipped->len;
  return (const EchSkippedRow *)import->skipped->data;
}

const EchImportFilter *ech_import_get_filters(const EchImport *import, guint *count) {
  *count = import->selection->shown->len;
  return (const EchImportFilter *)import->selection->shown->data;
}

const char *const *ech_import_get_unused(const EchImport *import) {
  return (const char *const *)import->unused->pdata;
}

void ech_import_store_notes(const EchImport *import, EchProblem *problem, gboolean add) {
  EchNoteSubject subject = (EchNoteSubject)import->kind;
  g_autoptr(EchDataNotes) notes = ech_data_notes_copy_without(ech_problem_get_notes(problem),
                                                              add ? ECH_N_NOTE_SUBJECTS : subject);
  for (guint i = 0; i < import->notes->len; i++)
    ech_data_notes_add(notes, &(EchDataNote){subject, ECH_NOTE_DOUBT, import->file, .weight = NAN,
                                             .text = import->notes->pdata[i]});
  for (guint i = 0; i < import->lost->len; i++) {
    const EchLostRow *lost = &g_array_index(import->lost, EchLostRow, i);
    ech_data_notes_add(notes,
                       &(EchDataNote){subject, ECH_NOTE_SKIPPED, import->file, lost->row.line,
                                      lost->label, lost->weight, lost->row.reason});
  }
  ech_problem_set_notes(problem, notes);
}

const EchImportValue *ech_import_get_values(const EchImport *import, guint *count) {
  *count = import->values->len;
  return (const EchImportValue *)import->values->data;
}

const char *const *ech_import_get_extensions(void) {
  static const char *const extensions[] = {
      ".csv",  ".tsv",   ".tab",    ".txt",      ".xlsx",     ".xlsm",     ".xls",  ".ods",
      ".json", ".kml",   ".kmz",    ".shp",      ".zip",      ".geojson",  ".gpkg", ".dbf",
      ".fods", ".jsonl", ".ndjson", ".geojsonl", ".geojsons", ".topojson", ".gpx",  ".fgb",
      ".gz",   ".tif",   ".tiff",   ".asc",      NULL};
  return extensions;
}
