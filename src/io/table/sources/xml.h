/* Streams XML through Expat, which opens no other file. Names come without their prefixes, as
 * writers choose those freely and often forget to declare them. */
#pragma once

#include "io/table/sources/source.h"

#include <string.h>

typedef struct EchXml EchXml;

/* The first member of a reader's own state. */
struct EchXml {
  void (*start)(EchXml *xml, const char *name, const char **attributes);
  void (*end)(EchXml *xml, const char *name); /* may be NULL */
  gboolean is_collecting;                     /* character data, into `text` */
  GString *text;                              /* exists while a document is parsed */
  guint depth;                                /* 1 in the root */
};

gboolean ech_xml_parse_part(EchXml *xml, EchZip *zip, const char *name, GError **error);
/* A whole file in any encoding. Fills `decoded`. */
gboolean ech_xml_parse_input(EchXml *xml, const EchInput *input, EchDecoded *decoded,
                             GError **error);

/* Empty if the element lacks it. */
const char *ech_xml_get(const char **attributes, const char *name);
/* At most G_MAXINT. */
guint ech_xml_get_count(const char **attributes, const char *name, guint fallback);
gboolean ech_xml_get_flag(const char **attributes, const char *name);

/* Empties `text`, and starts to fill it. */
static inline void ech_xml_collect(EchXml *xml) {
  g_string_truncate(xml->text, 0);
  xml->is_collecting = TRUE;
}

static inline gboolean ech_xml_is(const char *name, const char *wanted) {
  return *name == *wanted && strcmp(name, wanted) == 0;
}
