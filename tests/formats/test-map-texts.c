/* JSON is written with apostrophes here, which become quotation marks. */
#include "sheet-checks.h"

#define POINT "{'type':'Point','coordinates':[20.5,44.5,100]}"
#define FEATURE(id, properties)                                                                    \
  "{'type':'Feature'," id "'properties':{" properties "},'geometry':" POINT "}"
#define COLLECTION(features) "{'type':'FeatureCollection','features':[" features "]}"

static char *to_json(const char *text) { return g_strdelimit(g_strdup(text), "'", '"'); }

static EchRows *open_json(const char *text) {
  g_autofree char *json = to_json(text);
  return open_text(json);
}

static void assert_json_reads_as(const char *text, const char *crs, const char *expected) {
  g_autoptr(EchRows) rows = open_json(text);
  assert_rows(rows, expected);
  g_assert_cmpstr(ech_rows_get_crs(rows), ==, crs);
}

static void assert_json_fails(const char *text, const char *pattern) {
  g_autofree char *json = to_json(text);
  assert_text_fails(json, pattern);
}

static void test_geojson_values(void) {
  assert_json_reads_as(
      COLLECTION(FEATURE("", "'a':1.234,'b':'1.234','c':null,'d':true,'e':NaN") "," FEATURE(
          "", "'f':9007199254740993,'a':' \\u010c\\ud840\\udc00\\n\\/\\u0000. ','b':[1, 2],")),
      "EPSG:4326",
      "0:a|b|c|d|e|f|geometry\n1:#1.234|1.234||1|||POINT (20.5 44.5)\n"
      "2:Č𠀀\n/.|[1, 2]||||#9007199254740993|POINT (20.5 44.5)");
}

static void test_geojson_shapes(void) {
  static const char *const cases[][2] = {
      {"null", ""},
      {"{'type':'Point','coordinates':[]}", ""},
      {"{'type':'Point','coordinates':[null,null]}", ""},
      {"{'type':'Point','coordinates':['1.5','2']}", "POINT (1.5 2)"},
      {"{'type':'Point','coordinates':['1,5','2']}", "unreadable coordinates"},
      {"{'coordinates':[[[[0,0],[1,0],[0,1]]],[]],'type':'MultiPolygon'}",
       "MULTIPOLYGON (((0 0, 1 0, 0 1)))"},
      {"{'type':'GeometryCollection','geometries':[" POINT "," POINT "]}",
       "GEOMETRYCOLLECTION (POINT (20.5 44.5), POINT (20.5 44.5))"},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *text = g_strdup_printf("{'type':'Feature','geometry':%s}", cases[i][0]);
    g_autofree char *expected = g_strconcat("0:geometry\n1:", cases[i][1], NULL);
    g_autoptr(EchRows) rows = open_json(text);
    assert_rows(rows, expected);
  }
  assert_json_reads_as(POINT, "EPSG:4326", "0:geometry\n1:POINT (20.5 44.5)");
}

static void test_geojson_crs(void) {
  static const char *const cases[][2] = {
      {"'name':'urn:ogc:def:crs:OGC:1.3:CRS84'", "EPSG:4326"},
      {"'name':'urn:ogc:def:crs:EPSG::25832'", "EPSG:25832"},
      {"'name':'epsg:27700'", "EPSG:27700"},
      {"'name':'http:\\/\\/www.opengis.net/def/crs/EPSG/0/2154'", "EPSG:2154"},
      {"'code':3035", "EPSG:3035"},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *text = g_strdup_printf(
        "{'features':[" FEATURE("", "") "],'crs':{'properties':{%s}}}", cases[i][0]);
    assert_json_reads_as(text, cases[i][1], "0:geometry\n1:POINT (20.5 44.5)");
  }
}

static void test_feature_ids(void) {
  g_autoptr(EchRows) rows = open_json(COLLECTION(FEATURE("'id':3,", "'a':1")));
  assert_rows(rows, "0:a|id|geometry\n1:#1|#3|POINT (20.5 44.5)");
  g_assert_cmpint(ech_rows_get_key_column(rows), ==, 1);
  g_autoptr(EchRows) both = open_json(COLLECTION(FEATURE("'id':'x',", "'ID':1")));
  assert_rows(both, "0:ID|feature_id|geometry\n1:#1|x|POINT (20.5 44.5)");
}

static void test_lines(void) {
  const char *expected = "0:a|b|geometry\n1:#1||POINT (20.5 44.5)\n2:|#2|POINT (20.5 44.5)";
  assert_json_reads_as(FEATURE("", "'a':1") "\r\n" FEATURE("", "'b':2") "\r\n", "EPSG:4326",
                       expected);
  assert_json_reads_as("\x1e" FEATURE("", "'a':1") "\n\x1e" FEATURE("", "'b':2"), "EPSG:4326",
                       expected);
  assert_json_reads_as("{'lat':1,'lon':2}\n{'lat':3,'lon':4}", NULL,
                       "0:lat|lon|geometry\n1:#1|#2|\n2:#3|#4|");
}

static void test_records(void) {
  assert_json_reads_as("[\n {'name':'A','at':{'lat':1,'lon':2}}]", NULL,
                       "0:name|at.lat|at.lon|geometry\n1:A|#1|#2|");
  assert_json_reads_as("[{'name':'A','the_geom':" POINT "}]", "EPSG:4326",
                       "0:name|geometry\n1:A|POINT (20.5 44.5)");
  assert_json_reads_as("[{'name':'A','type':'Point','coordinates':[1,2]}]", "EPSG:4326",
                       "0:name|geometry\n1:A|POINT (1 2)");
  g_autoptr(EchRows) wrapped =
      open_json("{'ok':true,'result':{'fields':[{'id':'x'}],'records':[{'x':1},{'x':2}]}}");
  assert_sheets(wrapped, "fields|records");
  ech_rows_select_sheet(wrapped, 1);
  assert_rows(wrapped, "0:x|geometry\n1:#1|\n2:#2|");
  assert_json_reads_as("[['name','people'],['A',5]]", NULL, "1:name|people\n2:A|#5");
}

static void test_arcgis(void) {
  g_autoptr(EchRows) rows = open_json(
      "{'spatialReference':{'wkid':102100},'fields':[{'name':'a'}],'exceededTransferLimit':true,"
      "'features':[{'attributes':{'a':1},'geometry':{'x':10.5,'y':20}},"
      "{'attributes':{'a':2},'geometry':{'rings':[[[0,0],[0,1],[1,0]]]}},"
      "{'attributes':{'a':3},'geometry':{'x':'NaN','y':'NaN'}}]}");
  assert_rows(rows, "0:a|geometry\n1:#1|POINT (10.5 20)\n2:#2|POLYGON ((0 0, 0 1, 1 0))\n3:#3|");
  g_assert_cmpstr(ech_rows_get_crs(rows), ==, "EPSG:3857");
  g_assert_true(has_rows_note(rows, "stopped after 3 features"));
  assert_json_reads_as("{'layers':[{'layerDefinition':{'fields':[{'name':'a'}]},'featureSet':{"
                       "'features':[{'attributes':{},'geometry':{'x':1,'y':2,"
                       "'spatialReference':{'wkid':102718,'latestWkid':2263}}}]}}]}",
                       "EPSG:2263", "0:geometry\n1:POINT (1 2)");
  assert_json_fails("{'error':{'code':499,'message':'Token Required'}}", "*server*Token Required");
}

static void test_overpass(void) {
  g_autoptr(EchRows) rows =
      open_json("{'remark':'runtime error','elements':["
                "{'type':'node','id':1,'lat':1,'lon':2,'tags':{'name':'A'}},"
                "{'type':'way','id':2,'center':{'lat':3,'lon':4},'tags':{'name':'B'}},"
                "{'type':'way','id':3,'geometry':[{'lat':0,'lon':0},{'lat':2,'lon':4}],'tags':{}},"
                "{'type':'relation','id':4,'members':[{'type':'way','ref':5}],'tags':{}},"
                "{'type':'way','id':5,'nodes':[1,6]},{'type':'node','id':6,'lat':3,'lon':6},"
                "{'type':'way','id':7,'nodes':[8],'tags':{}}]}");
  assert_rows(rows, "0:name|id|geometry\n1:A|#1|POINT (2 1)\n2:B|#2|POINT (4 3)\n"
                    "3:|#3|POINT (2 1)\n4:|#4|POINT (4 2)\n5:|#7|");
  g_assert_true(has_rows_note(rows, "runtime error"));
  assert_json_fails("{'elements':[],'remark':'Query timed out'}", "*timed out");
}

static void test_topojson(void) {
  g_autoptr(EchRows) rows =
      open_json("{'type':'Topology','transform':{'scale':[0.5,2],'translate':[10,20]},"
                "'arcs':[[[0,0],[2,0],[0,1]],[[0,0],[2,1]]],'objects':{"
                "'areas':{'type':'GeometryCollection','geometries':["
                "{'type':'Polygon','id':7,'arcs':[[0,-2]],'properties':{'a':1}},{'type':null}]},"
                "'town':{'type':'Point','coordinates':[4,1]}}}");
  assert_sheets(rows, "areas|town");
  assert_rows(rows, "0:a|id|geometry\n1:#1|#7|POLYGON ((10 20, 11 20, 11 22, 10 20))\n2:||");
  ech_rows_select_sheet(rows, 1);
  assert_rows(rows, "0:geometry\n1:POINT (12 22)");
}

static void test_broken_json(void) {
  assert_json_fails("{'a':\n[1,\n2", "file: *cut short on line 3.");
  assert_json_fails("{'a':1}\n{'a':oops}\n", "file: *broken on line 2, at “oops}”.");
  g_autofree char *brackets = g_strnfill(1000, '[');
  g_autofree char *deep = g_strconcat("{'a':", brackets, NULL);
  assert_json_fails(deep, "*too deeply*");
}

static void test_kml(void) {
  assert_reads_as(
      "\n<?xml version='1.0'?><!-- <b> --><k:kml><Document><name>Map</name>"
      "<Schema><SimpleField name='n' type='double'/></Schema><Folder><name>North</name>"
      "<Placemark id='p'><name>A</name><description>x <b>y</b> z</description>"
      "<ExtendedData><SchemaData><SimpleData name='n'>1.234</SimpleData></SchemaData>"
      "<Data name='t'><displayName>T</displayName><value>1.234</value></Data></ExtendedData>"
      "<Point><coordinates> 20, 45, 7 </coordinates></Point></Placemark></Folder>"
      "<Placemark><atom:author><atom:name>Z</atom:name></atom:author><MultiGeometry>"
      "<Point><coordinates>1,2</coordinates></Point><LineString>"
      "<coordinates>1,2,0\n3,4,0</coordinates></LineString></MultiGeometry></Placemark>"
      "</Document></k:kml>",
      "0:Name|description|n|t|folder|id|geometry\n1:A|x y z|#1.234|1.234|North|p|POINT (20 45)\n"
      "2:||||Map||GEOMETRYCOLLECTION (POINT (1 2), LINESTRING (1 2, 3 4))");
  assert_text_fails("<kml><NetworkLink><href>a.kml</href></NetworkLink></kml>",
                    "*links are not followed*");
  assert_text_fails("<kml>\n<Placemark></kml>", "*XML is broken*line 2*");
}

static void test_gpx(void) {
  assert_reads_as("<gpx><wpt lat='1.5' lon='2'><ele>900</ele><name>A</name><extensions>"
                  "<ogr:people>7</ogr:people></extensions></wpt>"
                  "<trk><trkseg><trkpt lat='3' lon='4'/></trkseg></trk></gpx>",
                  "0:name|people|geometry\n1:A|7|POINT (2 1.5)");
  g_autoptr(EchRows) track =
      open_text("<gpx><trk><trkseg><trkpt lat='3' lon='4'/></trkseg></trk></gpx>");
  assert_rows(track, "0:geometry\n1:POINT (4 3)");
  g_assert_true(has_rows_note(track, "no waypoints"));
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/map-texts/geojson-values", test_geojson_values);
  g_test_add_func("/map-texts/geojson-shapes", test_geojson_shapes);
  g_test_add_func("/map-texts/geojson-crs", test_geojson_crs);
  g_test_add_func("/map-texts/feature-ids", test_feature_ids);
  g_test_add_func("/map-texts/lines", test_lines);
  g_test_add_func("/map-texts/records", test_records);
  g_test_add_func("/map-texts/arcgis", test_arcgis);
  g_test_add_func("/map-texts/overpass", test_overpass);
  g_test_add_func("/map-texts/topojson", test_topojson);
  g_test_add_func("/map-texts/broken-json", test_broken_json);
  g_test_add_func("/map-texts/kml", test_kml);
  g_test_add_func("/map-texts/gpx", test_gpx);
  return g_test_run();
}
