/* Makes archives and workbooks in memory, for the tests and the fuzzer. */
#pragma once

#include <glib.h>

/* Each file is a form feed, its name, a line feed and its contents. */
GBytes *pack_zip(const char *files, gsize length);
GBytes *pack_gzip(const char *data, gsize length);

#define ZIP_FILE(name, contents) "\f" name "\n" contents

#define XLSX_LINK(id, type, target)                                                                \
  "<Relationship Id='" id "' Type='http://example.org/" type "' Target='" target "'/>"

/* The files of a workbook with one sheet. */
#define XLSX_FILES(rows)                                                                           \
  ZIP_FILE("xl/workbook.xml", "<workbook><sheets><sheet name='S' r:id='a'/></sheets></workbook>")  \
  ZIP_FILE("xl/_rels/workbook.xml.rels",                                                           \
           "<Relationships>" XLSX_LINK("a", "worksheet", "worksheets/s.xml") "</Relationships>")   \
  ZIP_FILE("xl/worksheets/s.xml", "<worksheet><sheetData>" rows "</sheetData></worksheet>")

#define FLAT_ODS(rows)                                                                             \
  "<office:document xmlns:office='urn:oasis:names:tc:opendocument:xmlns:office:1.0'>"              \
  "<table:table table:name='S'>" rows "</table:table></office:document>"
