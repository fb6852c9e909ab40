/* The samples, and their pictures read back. */
#include "fixtures.h"
#include "render/draw/text.h"
#include "wording/describe.h"

#include <echelon/picture.h>
#include <echelon/samples.h>

static void count_element(GMarkupParseContext *context, const char *name, const char **attributes,
                          const char **values, gpointer count, GError **error) {
  (*(guint *)count)++;
  g_assert_cmpstr(name, !=, "script");
}

/* Also checks that the file is well formed. */
static guint count_svg_elements(const char *path) {
  g_autofree char *text = NULL;
  g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
  guint count = 0;
  static const GMarkupParser parser = {count_element};
  g_autoptr(GMarkupParseContext) context = g_markup_parse_context_new(&parser, 0, &count, NULL);
  g_assert_true(g_markup_parse_context_parse(context, text, -1, NULL));
  g_assert_true(g_markup_parse_context_end_parse(context, NULL));
  return count;
}

/* The pixels of exactly this colour. */
static guint count_colour(cairo_surface_t *image, EchColour colour) {
  guint32 wanted = (guint32)lround(colour.red * 255) << 16 |
                   (guint32)lround(colour.green * 255) << 8 | (guint32)lround(colour.blue * 255);
  const guint32 *pixels = (const guint32 *)cairo_image_surface_get_data(image);
  guint count = 0;
  for (int i = cairo_image_surface_get_width(image) * cairo_image_surface_get_height(image);
       i-- > 0;)
    count += (pixels[i] & 0xffffff) == wanted;
  return count;
}

static char *dup_svg_description(const char *path) {
  g_autofree char *text = NULL;
  g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
  const char *start = strstr(text, "<desc>");
  g_assert_nonnull(start);
  start += strlen("<desc>");
  return g_strndup(start, strcspn(start, "<\n"));
}

/* Whether the line under the title of a dark picture at scale 1 is this text, pixel for pixel. */
static gboolean shows_summary(cairo_surface_t *image, const char *summary) {
  const EchPalette *palette = ech_palette_get(TRUE);
  int width = cairo_image_surface_get_width(image);
  g_autoptr(cairo_surface_t) expected = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, 60);
  g_autoptr(cairo_t) cr = cairo_create(expected);
  ech_set_colour(cr, palette->paper);
  cairo_paint(cr);
  ech_text_draw(cr, summary, 16, 45,
                &(EchTextStyle){12.5, palette->faint_ink, .width = width - 32});
  for (int y = 41; y < 56; y++)
    for (int x = 0; x < width; x++)
      if ((fixture_pixel(image, (EchPoint){x, y}) ^ fixture_pixel(expected, (EchPoint){x, y})) &
          0xffffff)
        return FALSE;
  return TRUE;
}

static void test_sample(gconstpointer data) {
  const EchSample *sample = data;
  g_autoptr(EchProject) project = fixture_sample(sample->id);
  g_autoptr(GError) error = NULL;
  g_assert_cmpint(ech_problem_get_kind(ech_project_get_problem(project)), ==, sample->kind);
  ech_problem_check(ech_project_get_problem(project), &error);
  g_assert_no_error(error);
  ech_project_set_title(project, "<script>Болница & 医院");

  g_autofree char *png = test_scratch_path("plan.png");
  ech_picture_write_png(project, png, &(EchPictureOptions){700, 500, .dark = TRUE}, &error);
  g_assert_no_error(error);
  g_autoptr(cairo_surface_t) image = cairo_image_surface_create_from_png(png);
  g_assert_cmpint(cairo_image_surface_get_width(image), ==, 700);
  g_assert_cmpint(cairo_image_surface_get_height(image), ==, 500);
  g_assert_cmpuint(count_colour(image, ech_palette_get(TRUE)->paper), >, 20000);
  g_assert_cmpuint(count_colour(image, ech_palette_get(TRUE)->series[0]), >, 30);

  g_autofree char *svg = test_scratch_path("plan.svg");
  ech_picture_write_svg(project, svg, NULL, &error);
  g_assert_no_error(error);
  g_assert_cmpuint(count_svg_elements(svg), >, 500);

  g_autofree char *summary = dup_svg_description(svg);
  g_autofree char *total = ech_format_objective(
      ech_project_get_problem(project),
      ech_evaluate(ech_project_get_problem(project), ech_project_get_plan(project)), FALSE);
  g_assert_nonnull(strstr(summary, total));
  g_assert_true(shows_summary(image, summary));
  g_assert_false(shows_summary(image, total));
}

static void test_many_dots_keep_svg_small(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(3);
  g_autoptr(EchPlaces) places = test_random_places(random, ECH_SPACE_PLANE, 20000, 300);
  g_autoptr(EchProblem) problem = ech_problem_new(ECH_PROBLEM_COVERAGE);
  ech_problem_set_places(problem, ECH_ROLE_DEMAND, places);
  g_autoptr(EchProject) project = ech_project_new(problem);
  g_autofree char *path = test_scratch_path("many.svg");
  g_assert_true(ech_picture_write_svg(project, path, &(EchPictureOptions){300, 200}, NULL));
  g_assert_cmpuint(count_svg_elements(path), <, 2000);
}

static void test_failure_spoils_nothing(void) {
  g_autoptr(EchProject) project = fixture_sample("ward");
  g_autofree char *path = test_write_file("old.png", "old");
  g_autoptr(GError) error = NULL;
  g_assert_false(ech_picture_write_png(project, path, &(EchPictureOptions){99999, 300}, &error));
  g_assert_error(error, ECH_ERROR, ECH_ERROR_INPUT);
  g_autofree char *text = NULL;
  g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
  g_assert_cmpstr(text, ==, "old");
  g_autofree char *nowhere = test_scratch_path("missing/plan.svg");
  g_assert_false(ech_picture_write_svg(project, nowhere, NULL, NULL));
}

int main(int argc, char **argv) {
  test_init(&argc, &argv);
  guint count;
  const EchSample *samples = ech_samples_get(&count);
  for (guint i = 0; i < count; i++) {
    g_autofree char *name = g_strconcat("/pictures/sample/", samples[i].id, NULL);
    g_test_add_data_func(name, &samples[i], test_sample);
  }
  g_test_add_func("/pictures/many-dots-keep-svg-small", test_many_dots_keep_svg_small);
  g_test_add_func("/pictures/failure-spoils-nothing", test_failure_spoils_nothing);
  return g_test_run();
}
