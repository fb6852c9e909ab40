#include "io/table/sources/xml.h"

#include "io/table/sources/zip.h"

#include <expat.h>
#include <glib/gi18n-lib.h>

#define CHUNK_BYTES (256 << 10)

typedef struct {
  XML_Parser expat;
  const char *part; /* of a workbook; NULL for a file of its own */
} Parser;

static const char *drop_prefix(const char *name) {
  for (const char *c = name; *c; c++)
    if (*c == ':')
      return c + 1;
  return name;
}

const char *ech_xml_get(const char **attributes, const char *name) {
  for (; *attributes; attributes += 2)
    if (ech_xml_is(drop_prefix(*attributes), name))
      return attributes[1];
  return "";
}

guint ech_xml_get_count(const char **attributes, const char *name, guint fallback) {
  const char *text = ech_xml_get(attributes, name);
  if (!g_ascii_isdigit(*text))
    return fallback;
  guint64 count = 0;
  for (; g_ascii_isdigit(*text) && count <= G_MAXINT; text++)
    count = 10 * count + (*text - '0');
  return MIN(count, G_MAXINT);
}

gboolean ech_xml_get_flag(const char **attributes, const char *name) {
  const char *text = ech_xml_get(attributes, name);
  return ech_xml_is(text, "1") || ech_xml_is(text, "true");
}

static void on_start(void *data, const char *name, const char **attributes) {
  EchXml *xml = data;
  xml->depth++;
  xml->start(xml, drop_prefix(name), attributes);
}

static void on_end(void *data, const char *name) {
  EchXml *xml = data;
  if (xml->end)
    xml->end(xml, drop_prefix(name));
  xml->depth--;
}

static void on_text(void *data, const char *text, int length) {
  EchXml *xml = data;
  if (xml->is_collecting)
    g_string_append_len(xml->text, text, length);
}

static XML_Parser begin(EchXml *xml, const char *encoding) {
  XML_Parser expat = XML_ParserCreate(encoding);
  XML_SetUserData(expat, xml);
  XML_SetElementHandler(expat, on_start, on_end);
  XML_SetCharacterDataHandler(expat, on_text);
  xml->text = g_string_new(NULL);
  return expat;
}

static void finish(EchXml *xml, XML_Parser expat) {
  XML_ParserFree(expat);
  g_string_free(g_steal_pointer(&xml->text), TRUE);
}

static gulong get_line(XML_Parser expat) {
#if XML_MAJOR_VERSION > 2 || XML_MINOR_VERSION >= 9
  return XML_GetCurrentLineNumber64(expat);
#else
  return XML_GetCurrentLineNumber(expat);
#endif
}

/* An empty chunk ends the document. */
static gboolean feed(gpointer data, const char *chunk, gsize length, GError **error) {
  const Parser *parser = data;
  if (XML_Parse(parser->expat, chunk, (int)length, length == 0) == XML_STATUS_OK)
    return TRUE;
  const char *cause = XML_ErrorString(XML_GetErrorCode(parser->expat));
  if (parser->part)
    return ech_refuse(error,
                      _("The workbook is damaged, and could not be read to its end. (%s: %s)"),
                      parser->part, cause);
  return ech_refuse(error, _("The XML is broken or cut short on line %lu. (%s)"),
                    get_line(parser->expat), cause);
}

gboolean ech_xml_parse_part(EchXml *xml, EchZip *zip, const char *name, GError **error) {
  Parser parser = {begin(xml, NULL), name};
  gboolean parsed = ech_zip_stream(zip, name, feed, &parser, error) && feed(&parser, "", 0, error);
  finish(xml, parser.expat);
  return parsed;
}

/* UTF-8 and UTF-16 are known by their bytes, and files often claim them falsely. */
static char *find_declared_encoding(GBytes *xml) {
  gsize length = 0;
  const char *data = g_bytes_get_data(xml, &length);
  g_autofree char *head = g_strndup(data, MIN(length, 200));
  g_autoptr(GRegex) regex = g_regex_new("^\\s*<\\?xml[^>]*encoding=[\"'](?!utf)([\\w-]+)",
                                        G_REGEX_CASELESS | G_REGEX_RAW, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  return g_regex_match(regex, head, 0, &match) ? g_match_info_fetch(match, 1) : NULL;
}

gboolean ech_xml_parse_input(EchXml *xml, const EchInput *input, EchDecoded *decoded,
                             GError **error) {
  g_autofree char *declared = find_declared_encoding(input->bytes);
  if (!ech_decode_text(input->bytes, input->encoding ? input->encoding : declared, decoded, error))
    return FALSE;
  gsize length = 0, at = 0;
  const char *text = g_bytes_get_data(decoded->text, &length);
  while (at < length && g_ascii_isspace(text[at]))
    at++;
  Parser parser = {begin(xml, "UTF-8")};
  gboolean parsed = TRUE;
  for (; parsed && at < length; at += CHUNK_BYTES)
    parsed = ech_check_not_cancelled(input->monitor, error) &&
             feed(&parser, text + at, MIN(length - at, CHUNK_BYTES), error);
  parsed = parsed && feed(&parser, "", 0, error);
  finish(xml, parser.expat);
  g_clear_pointer(&decoded->text, g_bytes_unref);
  return parsed;
}
