#include "base/files.h"

#include "base/errors.h"
#include "base/prefix.h"
#include "base/temporary.h"

#include <errno.h>
#include <fcntl.h>
#include <gio/gunixoutputstream.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <math.h>
#include <stdlib.h>
#include <sys/xattr.h>
#include <unistd.h>

static gboolean fail_with_errno(GError **error) {
  return ech_fail(error, ECH_ERROR_FAILED, "%s", g_strerror(errno));
}

/* Access lists and labels are extended attributes. Those that cannot be set are done without. */
static void copy_attributes(const char *from, int to) {
  enum { MAX_BYTES = 65536 }; /* the kernel's limit on the list, and on a value */
  g_autofree char *names = g_malloc(MAX_BYTES), *value = g_malloc(MAX_BYTES);
  gssize length = listxattr(from, names, MAX_BYTES);
  for (gssize at = 0; at < length; at += (gssize)strlen(names + at) + 1) {
    gssize size = getxattr(from, names + at, value, MAX_BYTES);
    if (size >= 0)
      fsetxattr(to, names + at, value, size, 0);
  }
}

/* Whoever could use the old file can use the new. Only root can keep another's ownership. */
static void copy_permissions(const char *from, int to) {
  struct stat old;
  if (stat(from, &old) != 0)
    return;
  mode_t mode = old.st_mode & 0777;
  /* What the old group was allowed must not pass to a different one. */
  if (fchown(to, old.st_uid, old.st_gid) != 0 && fchown(to, -1, old.st_gid) != 0)
    mode = (mode & ~S_IRWXG) | (mode & S_IRWXO) << 3;
  copy_attributes(from, to);
  fchmod(to, mode);
}

/* SQLite would apply an old database's journals to the new one. They wait beside the draft, so that
 * they can be put back. A program that has them open keeps its own view of the old data. */
static gboolean move_journals(const char *from, const char *to) {
  static const char *const suffixes[] = {"-wal", "-shm", "-journal"};
  for (guint i = 0; i < G_N_ELEMENTS(suffixes); i++) {
    g_autofree char *journal = g_strconcat(from, suffixes[i], NULL);
    g_autofree char *moved = g_strconcat(to, suffixes[i], NULL);
    if (g_file_test(journal, G_FILE_TEST_EXISTS) && g_rename(journal, moved) != 0)
      return FALSE;
  }
  return TRUE;
}

static gboolean rename_database(const char *draft, const char *target, GError **error) {
  g_autofree char *folder = g_path_get_dirname(draft);
  g_autofree char *aside = g_build_filename(folder, "old", NULL);
  if (move_journals(target, aside) && g_rename(draft, target) == 0)
    return TRUE;
  fail_with_errno(error);
  move_journals(aside, target);
  return FALSE;
}

static gboolean move_into_place(const char *draft, const char *target, GError **error) {
  int file = open(draft, O_RDONLY | O_CLOEXEC);
  if (file < 0)
    return fail_with_errno(error);
  copy_permissions(target, file);
  gboolean stored = fsync(file) == 0 || fail_with_errno(error);
  close(file);
  if (stored && ech_has_extension(draft, ".gpkg"))
    return rename_database(draft, target, error);
  return stored && (g_rename(draft, target) == 0 || fail_with_errno(error));
}

/* Writing through a link keeps the link. */
static char *find_target(const char *path) {
  char *resolved = realpath(path, NULL);
  return resolved ? resolved : g_strdup(path);
}

/* Renaming needs only the folder's permission, and root needs none, so the file's is asked for. */
static gboolean check_target(const char *target, GError **error) {
  struct stat old;
  gboolean exists = stat(target, &old) == 0;
  if (exists && !S_ISREG(old.st_mode))
    return ech_fail(error, ECH_ERROR_FAILED, _("it is not a regular file"));
  if (exists && ((old.st_mode & 0222) == 0 || g_access(target, W_OK) != 0))
    return ech_fail(error, ECH_ERROR_FAILED, _("it is read-only"));
  g_autofree char *folder = g_path_get_dirname(target);
  return g_access(folder, W_OK) == 0 || fail_with_errno(error);
}

static gboolean blame(const char *path, GError **error) {
  g_autofree char *name = g_filename_display_name(path);
  g_prefix_error(error, _("Cannot write %s: "), name);
  return FALSE;
}

gboolean ech_check_writable(const char *path, GError **error) {
  g_autofree char *target = find_target(path);
  return check_target(target, error) || blame(path, error);
}

/* A folder of its own also holds whatever a writer leaves beside the draft. */
static gboolean replace(const char *path, EchFillFunc fill, gpointer data, GError **error) {
  g_autofree char *target = find_target(path);
  g_autofree char *parent = g_path_get_dirname(target);
  char *folder = ech_temporary_folder_new_in(parent);
  if (!folder)
    return fail_with_errno(error);
  g_autofree char *name = g_path_get_basename(path);
  g_autofree char *draft = g_build_filename(folder, name, NULL);
  gboolean replaced = fill(draft, data, error) && move_into_place(draft, target, error);
  ech_temporary_folder_remove(folder);
  return replaced;
}

gboolean ech_replace_file(const char *path, EchFillFunc fill, gpointer data, GError **error) {
  return ech_check_writable(path, error) &&
         (replace(path, fill, data, error) || blame(path, error));
}

gboolean ech_is_same_file(const char *path, const char *other) {
  struct stat one, two;
  if (stat(path, &one) == 0 && stat(other, &two) == 0)
    return one.st_dev == two.st_dev && one.st_ino == two.st_ino;
  g_autofree char *first = g_canonicalize_filename(path, NULL);
  g_autofree char *second = g_canonicalize_filename(other, NULL);
  return g_str_equal(first, second);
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
