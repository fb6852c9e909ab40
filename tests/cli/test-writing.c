/* What writing a file must never harm or leave behind. */
#include "support/command.h"
#include "support/support.h"

#include <unistd.h>

#define SOLVE "echelon-cli solve coverage --demand towns.csv --radius 9km -p 1 "
/* Waits for a file that matches a pattern. */
#define AWAIT(pattern) "until compgen -G '" pattern "' >/dev/null; do sleep 0.01; done; "

static void write_towns(void) {
  g_free(test_write_file("towns.csv", "id,lat,lon,population\na,44.8,20.4,10\nb,43.3,21.9,5\n"));
}

static void assert_refused(const char *command, const char *file, int status, const char *cause) {
  ran_free(test_run_ok("cp -fL %s before", file));
  g_autoptr(Ran) ran = test_run("%s", command);
  g_assert_cmpint(ran->status, ==, status);
  assert_contains(ran->err, cause);
  g_assert_cmpstr(ran->out, ==, "");
  ran_free(test_run_ok("cmp %s before", file));
}

static void test_inputs_are_kept(void) {
  static const char *const cases[][2] = {
      {"echelon-cli derive one.txt --levels 1,2 -o ./one.txt", "one.txt"},
      {"echelon-cli derive one.txt --levels 1,2 -o link.txt", "one.txt"},
      {"echelon-cli report project.csv -o project.csv", "project.csv"},
      {"echelon-cli report p.demand.csv -o p.csv", "p.demand.csv"},
      {"echelon-cli solve project.csv -o project.csv", "project.csv"},
      {"echelon-cli answer sites project.csv -o project.csv", "project.csv"},
      {"echelon-cli report project.csv -o matrix.csv", "matrix.csv"},
      {"echelon-cli report project.csv --save old.pdf -o old.pdf", "old.pdf"},
      {"echelon-cli solve supply --benchmark one.txt --save link.txt", "one.txt"},
      {SOLVE "-o towns.csv", "towns.csv"},
      {SOLVE "--sites t.notes.csv --sites towns.csv -o t.csv", "t.notes.csv"},
      {SOLVE "--save towns.csv", "towns.csv"},
      {SOLVE "--existing t.notes.csv:1 -o t.notes.csv", "t.notes.csv"},
  };
  write_towns();
  g_free(test_write_file("one.txt", "3 2\n9 5.\n9 6.\n9 7.\n1 1 4 9\n1 8 2 3\n"));
  g_free(test_write_file("t.notes.csv", "id,lat,lon\nc,44,20\n"));
  g_free(test_write_file("matrix.csv", "from,to,cost\na,a,0\na,b,4\nb,a,4\nb,b,0\n"));
  ran_free(test_run_ok(SOLVE "--matrix matrix.csv --unit km --save project.csv -o old.pdf; "
                             "cp project.csv p.demand.csv; ln -s one.txt link.txt"));
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++)
    assert_refused(cases[i][0], cases[i][1], 2, "would be overwritten");
  ran_free(test_run_ok("echelon-cli solve project.csv --save project.csv"));
}

static void test_read_only(void) {
  write_towns();
  ran_free(test_run_ok("echo old | tee plan.pdf p.echelon >p.demand.csv; chmod a-w p*"));
  assert_refused(SOLVE "-o plan.pdf", "plan.pdf", 1, "read-only");
  assert_refused(SOLVE "--save p.echelon", "p.echelon", 1, "read-only");
  assert_refused(SOLVE "-o p.csv", "p.demand.csv", 1, "read-only");
}

/* A group other than the usual one that this user may give a file, or -1. */
static int find_other_group(void) {
  gid_t groups[64];
  for (int i = getgroups(G_N_ELEMENTS(groups), groups); i-- > 0;)
    if (groups[i] != getegid())
      return (int)groups[i];
  return geteuid() == 0 ? 12345 : -1;
}

static void test_shared_file(void) {
  write_towns();
  int other = find_other_group(), group = other < 0 ? (int)getegid() : other;
  g_autoptr(Ran) ran = test_run_ok("echo old >plan.csv; chgrp %d plan.csv; chmod 660 plan.csv; "
                                   "umask 077; " SOLVE "-o plan.csv >/dev/null; "
                                   "grep -q lat plan.csv; stat -c '%%g %%a' plan.csv",
                                   group);
  g_autofree char *expected = g_strdup_printf("%d 660\n", group);
  g_assert_cmpstr(ran->out, ==, expected);
}

/* The other program has changes that it has not yet folded into the file. */
static void test_geopackage_held_open(void) {
  write_towns();
  g_free(test_write_file("hold.py", "import sqlite3, subprocess, sys\n"
                                    "held = sqlite3.connect('plan.gpkg', isolation_level=None)\n"
                                    "held.executescript('pragma journal_mode = wal; "
                                    "drop table sites; create table mine (a)')\n"
                                    "subprocess.run(sys.argv[1:], check=True)\n"
                                    "def look():\n"
                                    "    new = sqlite3.connect('plan.gpkg')\n"
                                    "    print(*new.execute('pragma integrity_check'),\n"
                                    "          *new.execute('select count(*) from sites'))\n"
                                    "look()\nheld.close()\nlook()\n"));
  g_autoptr(Ran) ran = test_run_ok(SOLVE "-o plan.gpkg; python3 hold.py " SOLVE
                                         "-p 2 -o plan.gpkg; test ! -e plan.gpkg-wal");
  g_assert_true(g_str_has_suffix(ran->out, "('ok',) (2,)\n('ok',) (2,)\n"));
}

#define SOLVE_WITH_CBC                                                                             \
  "echelon-cli solve coverage --demand grid.csv --radius 2 -p 25 --algorithm exact --generations " \
  "1"

/* Too hard to prove in one generation, so that Cbc is called. */
static void write_grid(void) {
  g_autoptr(GString) text = g_string_new("id,x,y,population\n");
  for (guint i = 0; i < 400; i++)
    g_string_append_printf(text, "p%u,%u,%u,%u\n", i, i % 20, i / 20, 100 + i * i % 37);
  g_free(test_write_file("grid.csv", text->str));
}

/* A stand-in for Cbc keeps the solve waiting, with its model in a temporary folder. */
static void test_signal_leaves_nothing(gconstpointer name) {
  write_grid();
  g_free(test_write_file("cbc", "#!/bin/sh\ntouch started\nexec sleep 100\n"));
  g_autoptr(Ran) ran =
      test_run_ok("chmod +x cbc; mkdir tmp; TMPDIR=$PWD/tmp PATH=$PWD:$PATH env "
                  "--default-signal " SOLVE_WITH_CBC
                  " & " AWAIT("tmp/.*/started") "kill -%s $!; wait $! || kill -l $?; ls -A tmp",
                  (const char *)name);
  g_assert_cmpstr(g_strchomp(ran->out), ==, name);
}

static void test_unusable_temporary_folder(void) {
  write_grid();
  g_autoptr(Ran) ran = test_run("TMPDIR=$PWD/missing " SOLVE_WITH_CBC);
  g_assert_cmpint(ran->status, ==, 1);
  assert_contains(ran->err, "The temporary folder");
  assert_contains(ran->err, "/missing cannot be used");
}

#define NAMES "北京医院 서울 नई दिल्ली ঢাকা አዲስ กรุงเทพ"

static void test_missing_fonts(void) {
  write_towns();
  static const char *const cases[][2] = {
      {"--title '" NAMES "' -o a.pdf -o a.svg", "packages fonts-noto-core, fonts-noto-cjk.\n"},
      {"--title 서울 -o a.png", "package fonts-noto-cjk.\n"},
      {"--level-names กรุงเทพ -o a.svg", "package fonts-noto-core.\n"},
      {"--title 서울 -o a.csv", NULL},
      {"--title Београд -o a.png", NULL},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(Ran) ran = test_run_ok(
        "FONTCONFIG_FILE=$G_TEST_SRCDIR/support/few-fonts.conf " SOLVE "%s", cases[i][0]);
    if (cases[i][1])
      assert_contains(ran->err, cases[i][1]);
    else
      g_assert_null(strstr(ran->err, "fonts-"));
  }
}

static void test_recommended_fonts_suffice(void) {
  write_towns();
  /* Cairo 1.16 leaks as it embeds a Chinese font. */
  g_autoptr(Ran) ran = test_run_ok("ASAN_OPTIONS=$ASAN_OPTIONS:detect_leaks=0 " SOLVE
                                   "--title '" NAMES " 🏥' -o a.pdf; pdftotext a.pdf -");
  g_assert_null(strstr(ran->err, "fonts-"));
  assert_contains(ran->out, "北京医院");
}

static void test_control_characters_are_blank(void) {
  write_towns();
  ran_free(test_run_ok(SOLVE "--title $'a\\001b\\033c' -o odd.png; " SOLVE
                             "--title 'a b c' -o plain.png; cmp odd.png plain.png"));
}

/* Every part of a shape keeps within the map, and to one side of it. */
static void test_geojson_is_cut_at_antimeridian(void) {
  g_free(test_write_file("isles.csv", "id,lat,lon,population,fixed_cost\neast,-17,179.9,9,1e6\n"
                                      "west,-17,-179.9,1,1e6\n"));
  g_autoptr(Ran) ran = test_run_ok(
      "echelon-cli solve coverage --demand isles.csv --radius 50km -p 2 -o rings.geojson >&2; "
      "echelon-cli solve supply --demand isles.csv --sites isles.csv --rates 1 "
      "-o lines.geojson >&2; "
      "for name in rings lines; do ogr2ogr -f CSV /vsistdout/ $name.geojson -dialect sqlite -sql "
      "\"select count(*) as n, sum(ST_IsValid(geometry) and ST_MinX(geometry) = -180 and "
      "ST_MaxX(geometry) = 180 and ST_Length(geometry) + ST_Area(geometry) < 1) as sound from plan "
      "where ST_NumGeometries(geometry) = 2\" | tail -n 1 | tr -d '\"'; done");
  g_assert_cmpstr(ran->out, ==, "2,2\n1,1\n");
}

/* 500 km is 4.5 degrees of latitude. */
static void test_ring_centred_on_pole(void) {
  g_free(test_write_file("poles.csv", "id,lat,lon,population\nn,90,0,1\ns,-90,37,1\n"));
  g_autoptr(Ran) ran = test_run_ok(
      "echelon-cli solve coverage --demand poles.csv --radius 500km -p 2 -o p.geojson >&2; "
      "ogr2ogr -f CSV /vsistdout/ p.geojson -dialect sqlite -sql \"select site, "
      "round(ST_Area(geometry) / 360, 1) from plan where layer = 'rings' order by site\" | tail -n "
      "2");
  g_assert_cmpstr(ran->out, ==, "n,4.5\ns,4.5\n");
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  g_test_add_func("/writing/inputs-are-kept", test_inputs_are_kept);
  g_test_add_func("/writing/read-only", test_read_only);
  g_test_add_func("/writing/shared-file", test_shared_file);
  g_test_add_func("/writing/geopackage-held-open", test_geopackage_held_open);
  g_test_add_data_func("/writing/signal-leaves-nothing/term", "TERM", test_signal_leaves_nothing);
  g_test_add_data_func("/writing/signal-leaves-nothing/hup", "HUP", test_signal_leaves_nothing);
  g_test_add_func("/writing/unusable-temporary-folder", test_unusable_temporary_folder);
  g_test_add_func("/writing/missing-fonts", test_missing_fonts);
  g_test_add_func("/writing/recommended-fonts-suffice", test_recommended_fonts_suffice);
  g_test_add_func("/writing/geojson-is-cut-at-antimeridian", test_geojson_is_cut_at_antimeridian);
  g_test_add_func("/writing/ring-centred-on-pole", test_ring_centred_on_pole);
  g_test_add_func("/writing/control-characters-are-blank", test_control_characters_are_blank);
  return g_test_run();
}
