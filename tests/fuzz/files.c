/* Workbooks, archives, JSON, KML and GPX. A zip's checksums would stop every mutation, so an input
 * that starts with a form feed is zipped first. */
#include "../formats/packing.h"
#include "io/table/cells/positions.h"
#include "io/table/rows.h"
#include "io/table/sources/compound-file.h"
#include "target.h"

#include <string.h>

/* A few bytes can repeat a cell a million times. */
#define MAX_SHEETS 4
#define MAX_CELLS 20000

static const char *const workbooks[] = {
    XLSX_FILES("<row r='2' hidden='1'><c r='B2' t='s'><v>0</v></c><c s='1'><v>1001</v></c>"
               "<c s='2'><v>43890.5</v></c><c><f>A1</f></c><c><v>1.5E-5</v></c>"
               "<c t='inlineStr'><is><t>_xD840__xDC00_</t></is></c></row>")
        ZIP_FILE("xl/sharedStrings.xml",
                 "<sst><si><r><t>a_x000D_</t></r><rPh><t>b</t></rPh></si></sst>")
            ZIP_FILE(
                "xl/styles.xml",
                "<s><numFmts><numFmt numFmtId='9' formatCode='[Red]00\\-\"-\"000;0'/></numFmts>"
                "<cellXfs><xf/><xf numFmtId='9'/><xf numFmtId='22'/></cellXfs></s>"),
    ZIP_FILE(
        "content.xml",
        FLAT_ODS(
            "<table-row number-rows-repeated='2' visibility='filter'><covered-table-cell/>"
            "<table-cell number-columns-repeated='3' value-type='float' "
            "value='501'><p>00501</p></table-cell>"
            "<table-cell><annotation><p>x</p></annotation><p>a<s c='2'/>b<tab/></p></table-cell>"
            "<table-cell value-type='time' time-value='PT08H30M00S'/>"
            "<table-cell value-type='date' date-value='2020-02-29T00:00:00'/></table-row>")),
    ZIP_FILE("a.csv", "x;y\n1;2\n") ZIP_FILE("b.json", "[[\"a\",1],[true,null]]")
        ZIP_FILE("README", "a"),
    "<?xml version='1.0' encoding='latin1'?><kml><Folder><name>F</name><SimpleField name='n' "
    "type='int'/>"
    "<Placemark id='p'><name>A</name><description><b>x</b></description><SimpleData "
    "name='n'>1</SimpleData>"
    "<Data name='d'><value>2</value></Data><Point><coordinates>1,2,3</coordinates></Point>"
    "<LinearRing><coordinates>0,0 1,0 0,1</coordinates></LinearRing></Placemark></Folder></kml>",
    "<gpx><wpt lat='1' lon='2'><name>A</name><extensions><n>1</n></extensions></wpt></gpx>",
    NULL,
};

/* With apostrophes for quotation marks. */
static const char *const documents[] = {
    "{'type':'FeatureCollection','crs':{'properties':{'name':'urn:ogc:def:crs:EPSG::3857'}},"
    "'features':[{'type':'Feature','id':1,'properties':{'a':'\\ud840\\udc00\\n','b':-1e3,'c':NaN},"
    "'geometry':{'type':'GeometryCollection','geometries':[{'type':'Point','coordinates':[1,'2']},"
    "{'type':'Polygon','coordinates':[[[0,0],[1,0],[0,1]]]}]}}]}",
    "{'type':'Topology','transform':{'scale':[1,2],'translate':[3,4]},'arcs':[[[0,0],[1,1]]],"
    "'objects':{'a':{'geometries':[{'type':'Polygon','arcs':[[0,-1]]}]},"
    "'b':{'type':'Point','coordinates':[1,2]}}}",
    "{'spatialReference':{'wkid':4326},'exceededTransferLimit':true,'features':[{'attributes':{'a':"
    "1},"
    "'geometry':{'x':1,'y':2}},{'attributes':{},'geometry':{'rings':[[[0,0],[1,1]]]}}]}",
    "{'remark':'a','elements':[{'type':'node','id':1,'lat':1,'lon':2},{'type':'way','id':2,"
    "'nodes':[1],'tags':{}},{'type':'relation','members':[{'type':'way','ref':2}],'tags':{'a':'b'}}"
    "]}",
    "{'a':{'b':1},'g':{'type':'Point','coordinates':[1,2]}}\n{'a':[1]}\n",
    "{'result':{'records':[{'lat':1,'lon':2}]}}",
};

static void add_old_workbook(GPtrArray *seeds, const char *path, const char *stream) {
  GBytes *file = fuzz_read_fixture(path);
  g_ptr_array_add(seeds, file);
  if (stream)
    g_ptr_array_add(seeds, ech_compound_file_read(file, stream, NULL));
}

void fuzz_add_seeds(GPtrArray *seeds) {
  fuzz_add_texts(seeds, workbooks);
  for (gsize i = 0; i < G_N_ELEMENTS(documents); i++)
    g_ptr_array_add(seeds, g_bytes_new_take(g_strdelimit(g_strdup(documents[i]), "'", '"'),
                                            strlen(documents[i])));
  g_ptr_array_add(seeds, fuzz_read_fixture("formats/zip64.zip"));
  g_ptr_array_add(seeds, pack_gzip("x,y\n1,2\n", 8));
  g_ptr_array_add(seeds, pack_zip(workbooks[2], strlen(workbooks[2])));
  add_old_workbook(seeds, "formats/cells-97.xls", "Workbook");
  add_old_workbook(seeds, "formats/cells-95.xls", NULL);
}

static void check_texts(const char *const *texts) {
  for (; *texts; texts++)
    g_assert_true(g_utf8_validate(*texts, -1, NULL));
}

static void check_sheet(EchRows *rows, GError **error) {
  check_texts(ech_rows_get_notes(rows));
  guint n_cells = 0, line = 0;
  for (const EchRow *row; n_cells < MAX_CELLS && (row = ech_rows_next(rows, error));) {
    g_assert_true(row->n_cells > 0 && row->n_cells <= ECH_MAX_COLUMNS && row->line >= line);
    g_assert_cmpint(ech_rows_get_key_column(rows), <, (int)row->n_cells);
    for (guint i = 0; i < row->n_cells; i++)
      g_assert_true(!*row->cells[i] || g_utf8_validate(row->cells[i], -1, NULL));
    if (ech_rows_is_map(rows))
      ech_parse_geometry(row->cells[row->n_cells - 1], TRUE, &(EchPoint){0, 0});
    n_cells += row->n_cells;
    line = row->line;
  }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  g_autoptr(GBytes) bytes = size > 0 && *data == '\f' ? pack_zip((const char *)data, size)
                                                      : g_bytes_new_static(data, size);
  g_autoptr(GError) error = NULL;
  g_autoptr(EchRows) rows = ech_rows_open_bytes(bytes, "fuzz", NULL, NULL, &error);
  g_assert_true(!rows != !error);
  if (rows)
    check_texts(ech_rows_get_sheets(rows));
  for (guint i = 0; !error && i < MAX_SHEETS &&
                    (i == 0 || i < g_strv_length((char **)ech_rows_get_sheets(rows)));
       i++) {
    ech_rows_select_sheet(rows, i);
    check_sheet(rows, &error);
  }
  g_assert_true(!error || g_utf8_validate(error->message, -1, NULL));
  fuzz_n_accepted += !error;
  return 0;
}
