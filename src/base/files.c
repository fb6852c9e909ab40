#include "base/files.h"

#include "base/errors.h"
#include "base/prefix.h"

#include <errno.h>
#include <fcntl.h>
#include <gio/gunixoutputstream.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <math.h>
#include <stdlib.h>
#include <unistd.h>

static gboolean fail_with_errno(GError **error) {
  return ech_fail(error, ECH_ERROR_FAILED, "%s", g_strerror(errno));
}

static gboolean move_into_place(const char *draft, const char *target, GError **error) {
  struct stat old;
  if (stat(target, &old) == 0)
    g_chmod(draft, old.st_mode & 0777);
  int file = open(draft, O_RDONLY | O_CLOEXEC);
  if (file < 0)
    return fail_with_errno(error);
  gboolean moved = (fsync(file) == 0 && g_rename(draft, target) == 0) || fail_with_errno(error);
  close(file);
  return moved;
}

/* A folder of its own also holds whatever a writer leaves beside the draft, such as a journal. */
static void remove_folder(const char *folder) {
  g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
  for (const char *name; entries && (name = g_dir_read_name(entries));) {
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_remove(path);
  }
  g_rmdir(folder);
}

static gboolean replace(const char *path, EchFillFunc fill, gpointer data, GError **error) {
  /* Writing through a link keeps the link. */
  g_autofree char *resolved = realpath(path, NULL);
  const char *target = resolved ? resolved : path;
  if (resolved && !g_file_test(resolved, G_FILE_TEST_IS_REGULAR))
    return ech_fail(error, ECH_ERROR_FAILED, _("it is not a regular file"));
  g_autofree char *parent = g_path_get_dirname(target);
  g_autofree char *absolute = g_canonicalize_filename(parent, NULL);
  g_autofree char *folder = g_build_filename(absolute, ".echelon-XXXXXX", NULL);
  if (!g_mkdtemp(folder))
    return fail_with_errno(error);
  g_autofree char *name = g_path_get_basename(path);
  g_autofree char *draft = g_build_filename(folder, name, NULL);
  gboolean replaced = fill(draft, data, error) && move_into_place(draft, target, error);
  remove_folder(folder);
  return replaced;
}

gboolean ech_replace_file(const char *path, EchFillFunc fill, gpointer data, GError **error) {
  if (replace(path, fill, data, error))
    return TRUE;
  g_autofree char *name = g_filename_display_name(path);
  g_prefix_error(error, _("Cannot write %s: "), name);
  return FALSE;
}

typedef struct {
  EchStreamFunc write;
  gpointer data;
} StreamWriter;

static gboolean fill_from_stream(const char *path, gpointer data, GError **error) {
  const StreamWriter *writer = data;
  int file = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (file < 0)
    return fail_with_errno(error);
  g_autoptr(GOutputStream) raw = g_unix_output_stream_new(file, TRUE);
  g_autoptr(GOutputStream) stream = g_buffered_output_stream_new_sized(raw, 1 << 16);
  return writer->write(stream, writer->data, error) && g_output_stream_close(stream, NULL, error);
}

gboolean ech_replace_file_from_stream(const char *path, EchStreamFunc write, gpointer data,
                                      GError **error) {
  return ech_replace_file(path, fill_from_stream, &(StreamWriter){write, data}, error);
}

/* Sets errno on failure, to EFBIG past the limit. */
static GBytes *read_all(int file, gsize max_bytes) {
  struct stat status;
  if (fstat(file, &status) != 0)
    return NULL;
  gsize length = 0, room = MAX((gsize)status.st_size, 4096) + 1;
  g_autofree char *text = NULL;
  for (; (gsize)status.st_size <= max_bytes && length <= max_bytes; room *= 2) {
    text = g_realloc(text, room);
    while (length < room) {
      gssize got = read(file, text + length, room - length);
      if (got < 0 && errno != EINTR)
        return NULL;
      if (got == 0 && length <= max_bytes) {
        text[length] = '\0';
        return g_bytes_new_take(g_steal_pointer(&text), length);
      }
      length += MAX(got, 0);
      if (length > max_bytes)
        break;
    }
  }
  errno = EFBIG;
  return NULL;
}

GBytes *ech_read_file(const char *path, gsize max_bytes, GError **error) {
  int file = open(path, O_RDONLY | O_CLOEXEC);
  GBytes *bytes = file < 0 ? NULL : read_all(file, max_bytes);
  int cause = errno;
  if (file >= 0)
    close(file);
  if (bytes)
    return bytes;
  g_autofree char *name = g_filename_display_name(path);
  g_autofree char *limit = g_format_size(max_bytes);
  if (cause == EFBIG)
    g_set_error(error, ECH_ERROR, ECH_ERROR_TOO_LARGE, _("%s: the file is over the limit of %s"),
                name, limit);
  else
    g_set_error(error, ECH_ERROR, ECH_ERROR_INPUT, "%s: %s", name, g_strerror(cause));
  return NULL;
}

gboolean ech_has_extension(const char *path, const char *extension) {
  gsize length = strlen(path), wanted = strlen(extension);
  return length >= wanted && g_ascii_strcasecmp(path + length - wanted, extension) == 0;
}

char *ech_find_beside_program(const char *in_build, const char *installed) {
  g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
  g_autofree char *folder = g_path_get_dirname(program ? program : ECH_PREFIX "/bin/");
  g_autofree char *parent = g_path_get_dirname(folder);
  const char *const places[][2] = {{in_build, folder}, {installed, parent}};
  for (guint i = 0; i < G_N_ELEMENTS(places); i++) {
    g_autofree char *path = g_canonicalize_filename(places[i][0], places[i][1]);
    if (g_file_test(path, G_FILE_TEST_EXISTS))
      return g_steal_pointer(&path);
  }
  return g_canonicalize_filename(installed, ECH_PREFIX);
}

const char *ech_number_to_text(double value, char buffer[G_ASCII_DTOSTR_BUF_SIZE]) {
  static const char *const formats[] = {"%.15g", "%.16g", "%.17g"};
  for (guint i = 0; i < G_N_ELEMENTS(formats); i++) {
    g_ascii_formatd(buffer, G_ASCII_DTOSTR_BUF_SIZE, formats[i], value);
    if (g_ascii_strtod(buffer, NULL) == value)
      break;
  }
  return buffer;
}
