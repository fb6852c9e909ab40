#include "io/table/cells/numbers.h"
#include "io/table/cells/positions.h"
#include "support/support.h"

static void test_numbers(void) {
  static const struct {
    const char *text;
    char mark;
    double value;
  } cases[] = {
      {"1.234", '.', 1.234},
      {"1.234", ',', 1234},
      {"1,234", '.', 1234},
      {"1,234", ',', 1.234},
      {"0,123", '.', 0.123},
      {"1.234.567", '.', 1234567},
      {"1.234,5", '.', 1234.5},
      {"1,234.5", ',', 1234.5},
      {"12\u00a0345,6", '.', 12345.6},
      {"1'234.5", '.', 1234.5},
      {"12,34,567", '.', 1234567},
      {"−3,5", '.', -3.5},
      {"+7", '.', 7},
      {"1,5E+06", '.', 1.5e6},
      {"€ 1.200,00", '.', 1200},
      {"350 EUR", '.', 350},
      {".5", ',', 0.5},
      {"12.", '.', 12},
      {"EUR 1,200.50", '.', 1200.5},
      {"R$ 250", '.', 250},
      {"1.200,-", ',', 1200},
      {"1273*", '.', 1273},
      {"1 200[1]", '.', 1200},
      {"４３．５", '.', 43.5},
  };
  double value = 0;
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_test_message("%s", cases[i].text);
    g_assert_true(ech_parse_number(cases[i].text, cases[i].mark, &value));
    g_assert_cmpfloat(value, ==, cases[i].value);
  }
  static const char *const bad[] = {"",     "-",   ".",    "nan",   "inf",   "1e999",
                                    "0x10", "12a", "1 23", "1.2.3", "1,2,3", "2020-01-02",
                                    "5%",   "--1", "EUR",  "CAD12", "*",     "5*8"};
  for (gsize i = 0; i < G_N_ELEMENTS(bad); i++)
    g_assert_false(ech_parse_number(bad[i], '.', &value));
}

static void test_numbers_round_as_strtod(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  for (int i = 0; i < 20000; i++) {
    char format[8], text[G_ASCII_DTOSTR_BUF_SIZE];
    g_snprintf(format, sizeof format, "%%.%df", i % 17);
    g_ascii_formatd(text, sizeof text, format, g_rand_double_range(random, -180, 180));
    double value = 0;
    g_assert_true(ech_parse_number(text, '.', &value));
    g_assert_cmpfloat(value, ==, g_ascii_strtod(text, NULL));
  }
}

static void test_angles(void) {
  static const struct {
    const char *text;
    double value;
  } cases[] = {
      {"10°30'36\" W", -10.51}, {"10º 30′ 36″S", -10.51}, {"N 10 30 36", 10.51},
      {"-0:30:36", -0.51},      {"10°30,6'E", 10.51},     {"10d30m36s", 10.51},
      {"10°30'36''N", 10.51},   {"10.51° S", -10.51},     {"10,51 O", -10.51},
      {"10.51°", 10.51},        {"10-30-36S", -10.51},    {"103036N", 10.51},
      {"0103036W", -10.51},     {"1030.6N", 10.51},       {"10°30'36\"В", 10.51},
  };
  EchCoordinate angle;
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_test_message("%s", cases[i].text);
    g_assert_true(ech_parse_coordinate(cases[i].text, (EchNotation){'.'}, &angle));
    g_assert_cmpfloat_with_epsilon(angle.value, cases[i].value, 1e-12);
  }
  static const char *const bad[] = {"10°75'",         "N",      "-10 N",   "10.5°30'",
                                    "10° north-west", "N 10 S", "10-30-36"};
  for (gsize i = 0; i < G_N_ELEMENTS(bad); i++)
    g_assert_false(ech_parse_coordinate(bad[i], (EchNotation){'.'}, &angle));
}

static void test_positions(void) {
  static const struct {
    const char *text;
    EchShape shape;
    EchPoint point;
  } cases[] = {
      {"44.5, 20.25", ECH_SHAPE_PAIR, {44.5, 20.25}},
      {"(44.5,20.25)", ECH_SHAPE_PAIR, {44.5, 20.25}},
      {"44,5; 20,25", ECH_SHAPE_PAIR, {44.5, 20.25}},
      {"44,5, 20,25", ECH_SHAPE_PAIR, {44.5, 20.25}},
      {"44,5 -20,25", ECH_SHAPE_PAIR, {44.5, -20.25}},
      {"44°30'N 20°15'W", ECH_SHAPE_POINT, {-20.25, 44.5}},
      {"E 20 15 N 44 30", ECH_SHAPE_POINT, {20.25, 44.5}},
      {"point z(1 2 3)", ECH_SHAPE_POINT, {1, 2}},
      {"SRID=4326;MULTIPOINT ((1 2))", ECH_SHAPE_POINT, {1, 2}},
      {"{\"type\": \"Point\", \"coordinates\": [1, 2e0]}", ECH_SHAPE_POINT, {1, 2}},
      {"LINESTRING (0 0, 1 1, 5 5)", ECH_SHAPE_LINE, {1, 1}},
      {"{\"coordinates\":[[[0,0],[4,0],[4,2],[0,2],[0,0]]],\"type\":\"Polygon\"}",
       ECH_SHAPE_AREA,
       {2, 1}},
      {"MULTIPOLYGON (((9 9,10 9,10 10,9 9)),((0 0,4 0,4 2,0 2,0 0)))", ECH_SHAPE_AREA, {2, 1}},
      /* The centroid is in the hole. */
      {"POLYGON ((0 0,8 0,8 8,0 8,0 0),(1 1,5 1,5 7,1 7,1 1))", ECH_SHAPE_AREA, {6.5, 4}},
      {"POINT EMPTY", ECH_SHAPE_EMPTY},
      {"POINT (1)", ECH_SHAPE_NONE},
      {"POINT (1 2", ECH_SHAPE_NONE},
      {"Point Lookout (north)", ECH_SHAPE_NONE},
      {"44,5", ECH_SHAPE_NONE},
      {"12/2020", ECH_SHAPE_NONE},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_test_message("%s", cases[i].text);
    EchPoint point = {0, 0};
    g_assert_cmpint(ech_parse_position(cases[i].text, (EchNotation){'.'}, &point), ==,
                    cases[i].shape);
    g_assert_cmpfloat_with_epsilon(point.x, cases[i].point.x, 1e-12);
    g_assert_cmpfloat_with_epsilon(point.y, cases[i].point.y, 1e-12);
  }
}

static void test_areas_on_globe(void) {
  EchPoint point;
  ech_parse_geometry("POLYGON ((178 -18,-176 -18,-176 -16,178 -16,178 -18))", TRUE, &point);
  g_assert_cmpfloat(ech_distance(ECH_SPACE_GLOBE, point, (EchPoint){-179, -17}), <, 1e-6);
  ech_parse_geometry("POLYGON ((-180 -90,180 -90,180 -70,-180 -70,-180 -90))", TRUE, &point);
  g_assert_cmpfloat(ech_distance(ECH_SPACE_GLOBE, point, (EchPoint){0, -80}), <, 1e-6);

  for (int side = -1; side <= 1; side += 2) {
    EchPoint centre = {40, side * 88};
    g_autoptr(GString) ring = g_string_new("POLYGON (");
    for (int i = 0; i <= 36; i++) {
      EchPoint corner = ech_travel(ECH_SPACE_GLOBE, centre, i * G_PI / 18, 500);
      g_string_append_printf(ring, "%c%.0fe-6 %.0fe-6", i ? ',' : '(', corner.x * 1e6,
                             corner.y * 1e6);
    }
    ech_parse_geometry(g_string_append(ring, "))")->str, TRUE, &point);
    g_assert_cmpfloat(ech_distance(ECH_SPACE_GLOBE, point, centre), <, 1);
  }
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/cells/numbers", test_numbers);
  g_test_add_func("/cells/numbers-round-as-strtod", test_numbers_round_as_strtod);
  g_test_add_func("/cells/angles", test_angles);
  g_test_add_func("/cells/positions", test_positions);
  g_test_add_func("/cells/areas-on-globe", test_areas_on_globe);
  return g_test_run();
}
