/* The shapes that a table is joined to, or that make a study area or zones. */
#pragma once

#include <echelon/import.h>

typedef struct {
  char *file;        /* without its folder; NULL for the built-in towns */
  EchPlaces *places; /* with their outlines in full */
  GStrv headers;
  guint n_columns;
  GPtrArray *cells; /* shape by shape */
  GStringChunk *text;
  guint n_broken; /* shapes that could not be read */
} EchBoundaries;

/* `crs`, which may be NULL, is "plane" or the system of a file that states none. */
EchBoundaries *ech_boundaries_read(const char *path, const char *crs, const EchMonitor *monitor,
                                   GError **error);
/* The built-in towns within so many km of a point. */
EchBoundaries *ech_boundaries_new_towns(EchPoint centre, double radius);
void ech_boundaries_free(EchBoundaries *boundaries);

static inline const char *ech_boundaries_get_cell(const EchBoundaries *boundaries, guint shape,
                                                  guint column) {
  return boundaries->cells->pdata[(gsize)shape * boundaries->n_columns + column];
}

/* Each shape with a label. Fails on a file without polygons. */
EchPlaces *ech_read_polygons(const char *path, const char *crs, const EchMonitor *monitor,
                             GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchBoundaries, ech_boundaries_free)
