#include "io/table/formats.h"

#include <string.h>

#define HEAD_BYTES 8192

/* Without byte-order marks and the zeros of UTF-16, so that it is alike in any encoding. */
static char *dup_ascii_head(const char *data, gsize length) {
  GString *head = g_string_new(NULL);
  for (gsize i = 0; i < MIN(length, HEAD_BYTES); i++)
    if (data[i] && (guchar)data[i] < 128)
      g_string_append_c(head, data[i]);
  return g_string_free(head, FALSE);
}

gboolean ech_sniff_format(GBytes *bytes, EchGisFormat *format) {
  static const struct {
    const char *magic;
    gsize length;
    EchGisFormat format;
  } formats[] = {
      {"PK\3\4", 4, ECH_GIS_ARCHIVE},
      {"\xd0\xcf\x11\xe0", 4, ECH_GIS_XLS},
      {"\0\0\x27\x0a", 4, ECH_GIS_SHAPEFILE},
      {"SQLite format 3", 16, ECH_GIS_GEOPACKAGE},
  };
  gsize length = 0;
  const char *data = g_bytes_get_data(bytes, &length);
  for (gsize i = 0; i < G_N_ELEMENTS(formats); i++) {
    *format = formats[i].format;
    if (length >= formats[i].length && memcmp(data, formats[i].magic, formats[i].length) == 0)
      return TRUE;
  }
  g_autofree char *head = dup_ascii_head(data, length);
  const char *start = head + strspn(head, " \t\r\n");
  *format = *start == '{' ? ECH_GIS_GEOJSON : ECH_GIS_KML;
  if (*start == '{')
    return start[1 + strspn(start + 1, " \t\r\n")] == '"';
  return *start == '<' && strstr(start, "<kml");
}

gboolean ech_is_document(const char *text, gsize length) {
  g_autofree char *start = g_strndup(text, MIN(length, 200));
  return g_regex_match_simple("^\\s*(<(\\?xml|!doctype|html|table)|\\[\\s*\\{\\s*\")", start,
                              G_REGEX_CASELESS | G_REGEX_RAW, 0);
}

static char *find_declared_encoding(GBytes *xml) {
  gsize length = 0;
  const char *data = g_bytes_get_data(xml, &length);
  g_autofree char *head = g_strndup(data, MIN(length, 200));
  g_autoptr(GRegex) regex = g_regex_new("^<\\?xml[^>]*encoding=[\"'](?!utf)([\\w-]+)",
                                        G_REGEX_CASELESS | G_REGEX_RAW, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  return g_regex_match(regex, head, 0, &match) ? g_match_info_fetch(match, 1) : NULL;
}

/* The declaration would still name the old encoding. */
static GBytes *without_declaration(GBytes *text) {
  gsize length = 0;
  const char *data = g_bytes_get_data(text, &length);
  const char *end = length > 5 && memcmp(data, "<?xml", 5) == 0 ? memchr(data, '>', length) : NULL;
  gsize skipped = end ? end + 1 - data : 0;
  return g_bytes_new_from_bytes(text, skipped, length - skipped);
}

GBytes *ech_prepare_contents(GBytes *bytes, EchGisFormat format, const char *encoding,
                             EchDecoded *decoded, GError **error) {
  if (format != ECH_GIS_GEOJSON && format != ECH_GIS_KML)
    return g_bytes_ref(bytes);
  g_autofree char *declared = find_declared_encoding(bytes);
  if (!ech_decode_text(bytes, encoding ? encoding : declared, decoded, error))
    return NULL;
  return without_declaration(decoded->text);
}
