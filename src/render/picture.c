#include <echelon/picture.h>

#include "analysis/overview.h"
#include "base/errors.h"
#include "base/files.h"
#include "model/kinds/kinds.h"
#include "render/draw/output.h"
#include "render/draw/text.h"
#include "render/insets/insets.h"
#include "render/picture-notes.h"
#include "render/picture-view.h"
#include "render/scene.h"
#include "render/week/week.h"
#include "wording/describe.h"
#include "wording/rules.h"

#include <cairo-svg.h>
#include <glib/gi18n-lib.h>

/* The size at which text and symbols are as large as on a screen. */
#define MAP_WIDTH 1200
#define MAP_HEIGHT 860
#define MAX_WEEK_HEIGHT 3000
#define USUAL_SCALE 1.5
#define HEADER_HEIGHT 62
#define WEEK_NOTES_HEIGHT 80
#define MARGIN 16

typedef struct {
  const EchProject *project;
  EchPictureOptions options;
  EchPoint screen;   /* the size of the map whose view it shows; zero for all the data */
  EchWeekGrid *week; /* NULL for a map */
  EchScene *scene;   /* NULL for a week grid */
  const EchPictureNotes *notes;
  double scale;
} Picture;

static char *describe_coverage(const EchProject *project, gboolean miles) {
  const EchProblem *problem = ech_project_get_problem(project);
  g_autoptr(EchOverview) overview = ech_overview_new(problem, ech_project_get_plan(project));
  g_autofree char *headline = ech_overview_dup_headline(overview, miles);
  g_autofree char *caption = ech_overview_dup_caption(overview, miles);
  gboolean is_mean = ech_goal_of(problem)->measure == ECH_MEASURE_TRIPS;
  GString *text = g_string_new(NULL);
  g_string_printf(text, is_mean ? "%s %s" : "%s: %s", headline, caption);
  g_autofree char *share =
      ech_format_share(ech_result_get_share(overview->result, overview->covered));
  if (!ech_goal_is_cover(problem) && ech_problem_states_reach(problem))
    g_string_append_printf(g_string_append(text, " · "), _("%s covered"), share);
  return g_string_free(text, FALSE);
}

static char *describe_cost(const char *format, double cost) {
  if (!isfinite(cost))
    return g_strdup(_("Some demand is not supplied"));
  g_autofree char *amount = ech_format_amount(cost);
  return g_strdup_printf(format, amount);
}

static char *describe_plan(const Picture *picture) {
  EchScene *scene = picture->scene;
  const EchPlan *plan = ech_project_get_plan(picture->project);
  if (!plan)
    return g_strdup(_("Not solved yet"));
  g_autofree char *figure =
      !scene ? describe_cost(_("Costs %s a week"), ech_week_grid_get_score(picture->week)->cost)
      : !ech_scene_get_result(scene)->costs
          ? describe_coverage(picture->project, picture->options.miles)
          : describe_cost(_("Total cost %s"), ech_scene_get_result(scene)->costs->cost);
  g_autofree char *proof = ech_describe_proof(plan);
  return g_strjoin(" · ", figure, proof, NULL);
}

static const char *get_title(const EchProject *project) {
  const EchProblem *problem = ech_project_get_problem(project);
  const char *title = ech_project_get_title(project);
  if (*title)
    return title;
  return ech_problem_has_reach(problem) && !ech_goal_is_cover(problem)
             ? _(ech_goal_of(problem)->question)
             : ech_problem_kind_get_title(ech_problem_get_kind(problem));
}

static void draw_header(const Picture *picture, cairo_t *cr, double width) {
  const EchPalette *palette = ech_palette_get(picture->options.dark);
  g_autofree char *summary = describe_plan(picture);
  ech_text_draw(cr, get_title(picture->project), MARGIN, 22,
                &(EchTextStyle){19, palette->ink, .bold = TRUE, .width = width - 2 * MARGIN});
  ech_text_draw(cr, summary, MARGIN, 45,
                &(EchTextStyle){12.5, palette->faint_ink, .width = width - 2 * MARGIN});
  ech_set_colour(cr, palette->rule);
  cairo_rectangle(cr, 0, HEADER_HEIGHT - 1, width, 1);
  cairo_fill(cr);
}

static EchMapLayout lay_out_map(const Picture *picture, double width, double height) {
  const EchSavedView *saved = ech_project_get_view(picture->project);
  if (picture->screen.x == 0)
    return ech_map_layout_fit(picture->scene, width, height);
  double enlargement = fmin(width / picture->screen.x, height / picture->screen.y);
  return (EchMapLayout){
      {ech_projection_to_world(ech_scene_get_projection(picture->scene), saved->centre),
       saved->zoom + log2(enlargement), width, height}};
}

static void draw(const Picture *picture, cairo_surface_t *surface) {
  const EchPictureOptions *options = &picture->options;
  const EchPalette *palette = ech_palette_get(options->dark);
  double width = options->width / picture->scale;
  double height = options->height / picture->scale - HEADER_HEIGHT;
  g_autoptr(cairo_t) cr = cairo_create(surface);
  ech_set_colour(cr, palette->paper);
  cairo_paint(cr);
  cairo_scale(cr, picture->scale, picture->scale);
  draw_header(picture, cr, width);
  height -= ech_picture_notes_draw(picture->notes, cr, width, height + HEADER_HEIGHT, palette);
  if (ech_picture_has_notes(picture->notes)) {
    cairo_rectangle(cr, 0, 0, width, height + HEADER_HEIGHT);
    cairo_clip(cr);
  }
  if (picture->week) {
    cairo_translate(cr, 0, HEADER_HEIGHT);
    ech_week_grid_draw(picture->week, cr, width, height, palette);
    return;
  }
  cairo_translate(cr, 0, round(HEADER_HEIGHT * picture->scale) / picture->scale);
  EchMapLayout layout = lay_out_map(picture, width, height);
  ech_map_layout_draw(&layout, picture->scene, cr);
}

/* Completes the size, keeping the usual shape when only one side is given. */
static void choose_size(Picture *picture) {
  EchPictureOptions *options = &picture->options;
  double width = picture->week ? ECH_WEEK_WIDTH : MAP_WIDTH, height = MAP_HEIGHT;
  if (picture->week)
    height = fmin(ech_week_grid_get_height(picture->week) + HEADER_HEIGHT +
                      (ech_picture_has_notes(picture->notes) ? WEEK_NOTES_HEIGHT : 0),
                  MAX_WEEK_HEIGHT);
  else if (picture->screen.x > 0 && options->height == 0)
    height = HEADER_HEIGHT + width * CLAMP(picture->screen.y / picture->screen.x, 0.4, 1.4);
  if (options->width == 0)
    options->width =
        (guint)CLAMP(width * (options->height ? options->height / height : USUAL_SCALE),
                     ECH_PICTURE_MIN_SIZE, ECH_PICTURE_MAX_SIZE);
  if (options->height == 0)
    options->height = (guint)CLAMP(ceil(height * options->width / width), ECH_PICTURE_MIN_SIZE,
                                   ECH_PICTURE_MAX_SIZE);
  double fit = fmin(options->width / width, options->height / height);
  /* A small picture shows less detail rather than tiny text. */
  picture->scale = fit >= 1 ? fit : fmin(fmin(options->width, options->height) / 480.0, 1);
}

static cairo_status_t make_png(cairo_write_func_t write, void *sink, gpointer data) {
  const Picture *picture = data;
  g_autoptr(cairo_surface_t) surface = cairo_image_surface_create(
      CAIRO_FORMAT_RGB24, (int)picture->options.width, (int)picture->options.height);
  if (cairo_surface_status(surface) == CAIRO_STATUS_SUCCESS)
    draw(picture, surface);
  return cairo_surface_write_to_png_stream(surface, write, sink);
}

static cairo_status_t append_to_string(void *string, const unsigned char *data,
                                       unsigned int length) {
  g_string_append_len(string, (const char *)data, length);
  return CAIRO_STATUS_SUCCESS;
}

/* Cairo turns letters into outlines, so this is all that a screen reader or a search can find. */
static void insert_description(const Picture *picture, GString *svg) {
  g_autofree char *title = g_strdup(get_title(picture->project));
  g_autofree char *figure = describe_plan(picture);
  g_autofree char *summary =
      g_strchomp(g_strjoin("\n", figure, picture->notes->warning, picture->notes->remarks, NULL));
  for (char *c = title; *c; c++)
    if (g_ascii_iscntrl(*c))
      *c = ' ';
  g_autofree char *elements =
      g_markup_printf_escaped("\n<title>%s</title>\n<desc>%s</desc>", title, summary);
  const char *root = strstr(svg->str, "<svg");
  if (root)
    g_string_insert(svg, root - svg->str + (gssize)strcspn(root, ">") + 1, elements);
}

static cairo_status_t make_svg(cairo_write_func_t write, void *sink, gpointer data) {
  const Picture *picture = data;
  g_autoptr(GString) svg = g_string_new(NULL);
  g_autoptr(cairo_surface_t) surface = cairo_svg_surface_create_for_stream(
      append_to_string, svg, picture->options.width, picture->options.height);
  cairo_svg_surface_set_document_unit(surface, CAIRO_SVG_UNIT_PX);
  draw(picture, surface);
  cairo_surface_finish(surface);
  if (cairo_surface_status(surface) != CAIRO_STATUS_SUCCESS)
    return cairo_surface_status(surface);
  insert_description(picture, svg);
  return write(sink, (const unsigned char *)svg->str, svg->len);
}

static EchScene *new_scene(const EchProject *project, const EchPictureOptions *options) {
  EchScene *scene = ech_scene_new();
  ech_scene_set_style(scene, &(EchSceneStyle){options->dark, options->miles});
  ech_scene_set_streets(scene, options->streets);
  ech_scene_set_shading(scene, ech_project_get_shading(project));
  ech_scene_update(scene, ech_project_get_problem(project), ech_project_get_plan(project));
  return scene;
}

static gboolean is_usable_size(guint size) {
  return size == 0 || (size >= ECH_PICTURE_MIN_SIZE && size <= ECH_PICTURE_MAX_SIZE);
}

static gboolean write_picture(const EchProject *project, const char *path,
                              const EchPictureOptions *options, EchPoint screen, EchCairoFunc make,
                              GError **error) {
  Picture picture = {project, options ? *options : (EchPictureOptions){0}, screen};
  if (!is_usable_size(picture.options.width) || !is_usable_size(picture.options.height))
    return ech_fail(error, ECH_ERROR_INPUT,
                    _("A picture’s width and height must each be from %d to %d pixels."),
                    ECH_PICTURE_MIN_SIZE, ECH_PICTURE_MAX_SIZE);
  const EchProblem *problem = ech_project_get_problem(project);
  g_autoptr(EchWeekGrid) week = NULL;
  g_autoptr(EchScene) scene = NULL;
  if (!ech_problem_has_places(problem))
    picture.week = week =
        ech_week_grid_new(problem, ech_project_get_plan(project), ECH_WEEK_PRINTED);
  else
    picture.scene = scene = new_scene(project, &picture.options);
  g_auto(EchPictureNotes) notes = ech_picture_notes_gather(project, picture.options.miles);
  picture.notes = &notes;
  choose_size(&picture);
  return ech_replace_file_from_cairo(path, make, &picture, error);
}

gboolean ech_picture_write_png(const EchProject *project, const char *path,
                               const EchPictureOptions *options, GError **error) {
  return write_picture(project, path, options, (EchPoint){0}, make_png, error);
}

gboolean ech_picture_write_svg(const EchProject *project, const char *path,
                               const EchPictureOptions *options, GError **error) {
  return write_picture(project, path, options, (EchPoint){0}, make_svg, error);
}

gboolean ech_is_picture_path(const char *path) {
  return ech_has_extension(path, ".png") || ech_has_extension(path, ".svg");
}

gboolean ech_picture_write_view(const EchProject *project, const char *path,
                                const EchPictureOptions *options, double width, double height,
                                GError **error) {
  gboolean has_view = ech_project_get_view(project)->is_set && width >= 1 && height >= 1;
  return write_picture(project, path, options, has_view ? (EchPoint){width, height} : (EchPoint){0},
                       ech_has_extension(path, ".svg") ? make_svg : make_png, error);
}
