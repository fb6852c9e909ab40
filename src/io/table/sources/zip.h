/* Unpacks zip archives and gzip files from memory, within ECH_MAX_TABLE_BYTES. */
#pragma once

#include "io/table/sources/source.h"

EchZip *ech_zip_open(GBytes *bytes, const EchMonitor *monitor, GError **error);
EchZip *ech_zip_ref(EchZip *zip);
void ech_zip_unref(EchZip *zip);

/* The paths of its files, in the archive's order. Ends with NULL. */
const char *const *ech_zip_get_names(const EchZip *zip);
/* Names match in any case. */
gboolean ech_zip_has(const EchZip *zip, const char *name);

typedef gboolean (*EchChunkFunc)(gpointer data, const char *chunk, gsize length, GError **error);
gboolean ech_zip_stream(EchZip *zip, const char *name, EchChunkFunc func, gpointer data,
                        GError **error);
GBytes *ech_zip_read(EchZip *zip, const char *name, GError **error);

GBytes *ech_gunzip(GBytes *bytes, const EchMonitor *monitor, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchZip, ech_zip_unref)
