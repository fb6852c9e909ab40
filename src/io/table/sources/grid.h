/* Sheets held in memory, for the formats that cannot be read a row at a time. Only filled cells
 * take room. A grid that meets a limit ignores what follows, and fails when it is read. */
#pragma once

#include "io/table/sources/source.h"

/* A map layer ends with these columns. The first two appear once they have a header. */
enum { ECH_GRID_FOLDER = ECH_MAX_COLUMNS, ECH_GRID_KEY, ECH_GRID_GEOMETRY };

typedef struct EchGrid EchGrid;
typedef struct EchGrids EchGrids;

struct EchGrid {
  guint line;                             /* of the cells added next */
  const char *folder_header, *key_header; /* static, or NULL */
  gboolean is_key;                        /* else that column is like any other */
  char *crs;
  GPtrArray *notes;
  guint n_hidden_rows, n_unsolved_formulas;

  /* Private */
  EchGrids *owner;
  GArray *cells;
  GPtrArray *fields;
  GHashTable *field_columns;
  gsize n_repeats;
  guint n_rows, width, full_width;
  gboolean is_loaded;
  GError *fault;
  guint fault_line;
};

struct EchGrids {
  EchSource source;
  /* Optional: fills a sheet when it is first selected. */
  gboolean (*load)(gpointer data, guint sheet, EchGrid *grid, GError **error);
  gpointer load_data;
  GDestroyNotify free_load_data;

  /* Private */
  GPtrArray *list;
  GStringChunk *text;
  gsize n_bytes;
  EchGrid *selected;
  guint next_cell, row_start;
  gboolean is_at_header;
  const char **row_cells;
  guint8 *row_stored;
};

EchGrids *ech_grids_new(const EchInput *input, gboolean is_map);
static inline void ech_grids_free(EchGrids *grids) { ech_source_free(&grids->source); }
EchGrid *ech_grids_add(EchGrids *grids, const char *name, gboolean is_hidden);
/* A trimmed copy of valid UTF-8 that lives as long as the grids. */
const char *ech_grids_keep(EchGrids *grids, const char *text, gsize length);

/* `kept` is static, or from ech_grids_keep(). */
void ech_grid_add_kept(EchGrid *grid, guint column, const char *kept, gboolean is_number);
void ech_grid_add_text(EchGrid *grid, guint column, const char *text, gsize length);
void ech_grid_add_number(EchGrid *grid, guint column, double value);
/* A number as a program wrote it. Whatever else it may be is added as text. */
void ech_grid_add_numeral(EchGrid *grid, guint column, const char *text, gsize length);
/* Copies the last cell to the columns after it, or the line's cells to the lines after it. */
void ech_grid_repeat_cell(EchGrid *grid, guint column, guint n_copies);
void ech_grid_repeat_row(EchGrid *grid, guint n_copies);

/* In a map layer, starts the next row. */
void ech_grid_add_feature(EchGrid *grid);
/* The column of a layer's field, which is added at its first use. */
guint ech_grid_get_field(EchGrid *grid, const char *name);
/* In any case. */
gboolean ech_grid_has_field(const EchGrid *grid, const char *name);

/* Gives a key its header, once all fields are known. */
void ech_grid_name_key(EchGrid *grid);

/* Takes the grids, which may have no sheet at all. */
EchSource *ech_grids_finish(EchGrids *grids, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchGrids, ech_grids_free)
