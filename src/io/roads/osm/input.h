/* A file's bytes, with any gzip or bzip2 compression undone. */
#pragma once

#include <echelon/base.h>

typedef struct OsmInput OsmInput;

OsmInput *ech_osm_input_open(const char *path, GError **error);
void ech_osm_input_free(OsmInput *input);

/* Gives fewer bytes than were asked for only at the end; -1 on an error. */
gssize ech_osm_input_read(OsmInput *input, void *buffer, gsize size, GError **error);
/* How much of the file has been read, from 0 to 1. */
double ech_osm_input_get_fraction(const OsmInput *input);

/* Sets an input error that names the file, and the line unless it is 0. Returns FALSE. */
gboolean ech_osm_fail(const char *path, guint64 line, GError **error, const char *format, ...)
    G_GNUC_PRINTF(4, 5);
gboolean ech_osm_fail_cut_short(const char *path, GError **error);
gboolean ech_osm_fail_damaged(const char *path, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(OsmInput, ech_osm_input_free)
