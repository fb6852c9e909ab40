/* The header around a project's body: signature, version, checksum and length. */
#include "base/files.h"
#include "io/project/format.h"

#include <glib/gi18n-lib.h>
#include <string.h>
#include <zlib.h>

#define SIGNATURE "ECHELON\n"
#define MAX_FILE_BYTES ((gsize)G_MAXUINT32)

/* Little-endian. */
typedef struct {
  char signature[8];
  guint32 version, checksum;
  guint64 length;
} Header;

static gpointer refuse(GError **error, const char *message) {
  g_set_error_literal(error, ECH_ERROR, ECH_ERROR_INPUT, message);
  return NULL;
}

/* Converts to the file's byte order, or from it. */
static GVariant *little_endian(GVariant *value) {
  return G_BYTE_ORDER == G_LITTLE_ENDIAN ? g_variant_ref(value) : g_variant_byteswap(value);
}

GBytes *ech_project_wrap(GVariant *body) {
  g_autoptr(GVariant) stored = little_endian(body);
  gsize length = g_variant_get_size(stored);
  Header *header = g_malloc(sizeof *header + length);
  g_variant_store(stored, header + 1);
  memcpy(header->signature, SIGNATURE, sizeof header->signature);
  header->version = GUINT32_TO_LE(ECH_FORMAT_VERSION);
  header->checksum = GUINT32_TO_LE(crc32_z(0, (const Bytef *)(header + 1), length));
  header->length = GUINT64_TO_LE(length);
  return g_bytes_new_take(header, sizeof *header + length);
}

static GBytes *unwrap(GBytes *bytes, guint32 *stated_version, GError **error) {
  gsize size;
  const guint8 *data = g_bytes_get_data(bytes, &size);
  Header header;
  if (size == 0)
    return refuse(error, _("The file is empty."));
  if (memcmp(data, SIGNATURE, MIN(size, sizeof header.signature)) != 0)
    return refuse(error, _("This is not an Echelon project."));
  const char *cut = _("The project is cut short, as by a copy or download that did not finish.");
  if (size < sizeof header)
    return refuse(error, cut);

  memcpy(&header, data, sizeof header);
  guint32 version = GUINT32_FROM_LE(header.version);
  if (version > ECH_FORMAT_VERSION) {
    g_set_error(error, ECH_ERROR, ECH_ERROR_INPUT,
                _("The project was saved by a newer Echelon, in format %u; this one reads up to "
                  "format %d. Update Echelon to open it."),
                version, ECH_FORMAT_VERSION);
    return NULL;
  }
  gsize length = size - sizeof header;
  if (length < GUINT64_FROM_LE(header.length))
    return refuse(error, cut);
  if (version == 0 || length > GUINT64_FROM_LE(header.length) ||
      crc32_z(0, data + sizeof header, length) != GUINT32_FROM_LE(header.checksum))
    return ech_project_damaged(error, _("Its contents do not match its checksum."));
  *stated_version = version;
  return g_bytes_new_from_bytes(bytes, sizeof header, length);
}

static EchProject *parse(GBytes *bytes, const char *folder, GError **error) {
  guint32 version = 0;
  g_autoptr(GBytes) contents = unwrap(bytes, &version, error);
  if (!contents)
    return NULL;
  const GVariantType *type =
      version == 1 ? ech_version_1_get_type() : G_VARIANT_TYPE(ECH_RECORD_TYPE);
  g_autoptr(GVariant) stored = g_variant_ref_sink(g_variant_new_from_bytes(type, contents, FALSE));
  g_autoptr(GVariant) body = little_endian(stored);
  g_autoptr(GVariant) current = version == 1 ? ech_version_1_migrate(body) : g_variant_ref(body);
  return ech_project_decode(current, folder, error);
}

EchProject *ech_project_from_bytes(GBytes *bytes, GError **error) {
  return parse(bytes, NULL, error);
}

EchProject *ech_project_read(const char *path, GError **error) {
  g_autoptr(GBytes) bytes = ech_read_file(path, MAX_FILE_BYTES, error);
  if (!bytes)
    return NULL;
  g_autofree char *folder = g_path_get_dirname(path);
  EchProject *project = parse(bytes, folder, error);
  if (!project) {
    g_autofree char *name = g_filename_display_name(path);
    g_prefix_error(error, "%s: ", name);
  }
  return project;
}

static gboolean write_bytes(GOutputStream *stream, gpointer data, GError **error) {
  return g_output_stream_write_all(stream, g_bytes_get_data(data, NULL), g_bytes_get_size(data),
                                   NULL, NULL, error);
}

gboolean ech_project_write(const EchProject *project, const char *path, GError **error) {
  g_autofree char *folder = g_path_get_dirname(path);
  g_autoptr(GVariant) body = ech_project_encode(project, folder);
  if (g_variant_get_size(body) > MAX_FILE_BYTES - sizeof(Header)) {
    g_set_error_literal(error, ECH_ERROR, ECH_ERROR_TOO_LARGE,
                        _("The project is larger than the 4 GB that its file can hold."));
    return FALSE;
  }
  g_autoptr(GBytes) bytes = ech_project_wrap(body);
  return ech_replace_file_from_stream(path, write_bytes, bytes, error);
}
