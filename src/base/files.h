/* File handling that readers and writers share. */
#pragma once

#include <gio/gio.h>

/* Fills the file at `path`, a temporary name with the final one's extension. */
typedef gboolean (*EchFillFunc)(const char *path, gpointer data, GError **error);
typedef gboolean (*EchStreamFunc)(GOutputStream *stream, gpointer data, GError **error);

/* Both write beside the target and rename, so a failure leaves no half file and spoils no old
 * one. They refuse a read-only file, and keep an old one's group and permissions. Errors name the
 * target. */
gboolean ech_replace_file(const char *path, EchFillFunc fill, gpointer data, GError **error);
gboolean ech_replace_file_from_stream(const char *path, EchStreamFunc write, gpointer data,
                                      GError **error);

/* Whether those would be allowed to write there. */
gboolean ech_check_writable(const char *path, GError **error);
/* Under any name or link. Files that do not exist yet are compared by name. */
gboolean ech_is_same_file(const char *path, const char *other);

/* A regular file or pipe of at most `max_bytes`, with a NUL after its end; else an input error. */
GBytes *ech_read_file(const char *path, gsize max_bytes, GError **error);

/* Case is ignored; the extension includes its dot. */
gboolean ech_has_extension(const char *path, const char *extension);

/* One of Echelon's own files: `in_build` below the running program's folder, else `installed` below
 * that folder's parent, so an installation can be moved, else below the configured prefix. */
char *ech_find_beside_program(const char *in_build, const char *installed);

/* The shortest text that reads back as the same number, with a decimal point in any locale. */
const char *ech_number_to_text(double value, char buffer[G_ASCII_DTOSTR_BUF_SIZE]);
