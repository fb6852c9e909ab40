#include "io/terrain/speeds.h"

#include "io/table/rows.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MAX_HEADER_ROW 10

enum { CLASS, SPEED, MODE, LABEL, N_COLUMNS };
static const char *const names[N_COLUMNS] = {"class", "speed", "mode", "label"};

/* The header may come after a title. */
static gboolean find_columns(EchRows *rows, int *columns, GError **error) {
  g_autoptr(GError) failure = NULL;
  const EchRow *row = NULL;
  for (int tried = 0; tried < MAX_HEADER_ROW && (row = ech_rows_next(rows, &failure)); tried++) {
    for (int i = 0; i < N_COLUMNS; i++)
      columns[i] = ech_find_name(row->cells, row->n_cells, names[i]);
    if (columns[CLASS] >= 0 && columns[SPEED] >= 0 && columns[MODE] >= 0)
      return TRUE;
  }
  if (failure)
    g_propagate_error(error, g_steal_pointer(&failure));
  else
    ech_rows_fail(rows, 0, NULL, error,
                  _("A table of speeds needs the columns class, label, speed and mode."));
  return FALSE;
}

/* With either decimal mark; NAN for anything else. */
static double parse(const char *cell) {
  g_autofree char *text = g_strdelimit(g_strdup(cell), ",", '.');
  char *end = NULL;
  double value = g_ascii_strtod(text, &end);
  return end == text || *end ? NAN : value;
}

static gboolean is_mode(const char *cell, const char *mode) {
  return g_ascii_strcasecmp(cell, mode) == 0;
}

static gboolean read_class(EchRows *rows, const EchRow *row, const int *columns, EchLand *land,
                           GError **error) {
  const char *code_text = ech_row_get(row, columns[CLASS]),
             *speed_text = ech_row_get(row, columns[SPEED]),
             *mode = ech_row_get(row, columns[MODE]);
  double code = parse(code_text), speed = *speed_text ? parse(speed_text) : 0;
  if (!(code == floor(code) && fabs(code) <= ECH_MAX_LAND_CODE))
    return ech_rows_fail(rows, row->line, names[CLASS], error,
                         _("“%s” is not the whole number of a class."), code_text);
  if (ech_land_find_class(land, (int)code) >= 0)
    return ech_rows_fail(rows, row->line, names[CLASS], error, _("Class %d is listed twice."),
                         (int)code);
  if (land->classes->len == ECH_MAX_LAND_CLASSES)
    return ech_rows_fail(rows, row->line, NULL, error, _("There are more than %d classes."),
                         ECH_MAX_LAND_CLASSES);
  if (!(speed >= 0 && speed <= ECH_MAX_LAND_SPEED))
    return ech_rows_fail(rows, row->line, names[SPEED], error,
                         _("“%s” is not a speed from 0 to %d km/h."), speed_text,
                         ECH_MAX_LAND_SPEED);
  gboolean walks = is_mode(mode, "WALKING");
  if (speed > 0 && !walks && !is_mode(mode, "BICYCLING") && !is_mode(mode, "MOTORIZED") &&
      !is_mode(mode, "MOTORISED"))
    return ech_rows_fail(rows, row->line, names[MODE], error,
                         _("“%s” is none of WALKING, BICYCLING and MOTORIZED."), mode);
  ech_land_add_class(land, (int)code, ech_row_get(row, columns[LABEL]), speed, walks);
  return TRUE;
}

gboolean ech_land_read_speeds(EchLand *land, const char *path, GError **error) {
  g_autoptr(EchRows) rows = ech_rows_open(path, NULL, NULL, error);
  int columns[N_COLUMNS];
  if (!rows || !find_columns(rows, columns, error))
    return FALSE;
  g_array_set_size(land->classes, 0);
  g_autoptr(GError) failure = NULL;
  for (const EchRow *row; (row = ech_rows_next(rows, &failure));)
    if (!read_class(rows, row, columns, land, error))
      return FALSE;
  if (failure) {
    g_propagate_error(error, g_steal_pointer(&failure));
    return FALSE;
  }
  return land->classes->len > 0 ||
         ech_rows_fail(rows, 0, NULL, error, _("The table lists no class."));
}

gboolean ech_is_land_speeds_file(const char *path) {
  g_autoptr(EchRows) rows = ech_rows_open(path, NULL, NULL, NULL);
  int columns[N_COLUMNS];
  return rows && find_columns(rows, columns, NULL);
}
