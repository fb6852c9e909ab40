#include "io/report/pdf/pdf.h"

#include "analysis/overview.h"
#include "analysis/studies.h"
#include "io/report/pdf/roster.h"
#include "io/report/pdf/sections.h"
#include "render/draw/output.h"
#include "wording/describe.h"
#include "wording/labels.h"
#include "wording/notes.h"
#include "wording/rules.h"

#include <cairo-pdf.h>
#include <glib/gi18n-lib.h>

/* Points for each of a map's pixels, which sets the size of its text. */
#define MAP_SCALE 0.68
#define LEAST_MAP_HEIGHT 340
#define HEADLINE_HEIGHT 62

char *ech_pdf_format_distance(const EchPdf *pdf, const EchProblem *problem, double distance) {
  if (!isfinite(distance))
    return g_strdup("–");
  return ech_format_distance(distance, ech_problem_get_unit(problem), pdf->options.picture.miles);
}

void ech_pdf_draw_scene(EchPdf *pdf, EchScene *scene, double height) {
  cairo_t *cr = pdf->pages.cr;
  EchRect area = ech_pages_take(&pdf->pages, height);
  EchView view = ech_scene_fit(scene, area.width / MAP_SCALE, area.height / MAP_SCALE);
  cairo_save(cr);
  cairo_translate(cr, area.x, area.y);
  cairo_scale(cr, MAP_SCALE, MAP_SCALE);
  ech_scene_draw(scene, cr, &view, ECH_LAYER_ALL);
  cairo_rectangle(cr, 0, 0, view.width, view.height);
  ech_set_colour(cr, pdf->pages.palette->rule);
  cairo_set_line_width(cr, 1);
  cairo_stroke(cr);
  cairo_restore(cr);
}

static void add_headline(EchPdf *pdf, const EchFigure *figure) {
  const EchPalette *palette = pdf->pages.palette;
  cairo_t *cr = pdf->pages.cr;
  EchRect area = ech_pages_take(&pdf->pages, HEADLINE_HEIGHT);
  ech_rounded_rectangle(cr, area.x, area.y, area.width, area.height, 6);
  ech_set_colour(cr, ech_colour_mix(palette->paper, palette->accent, 0.08));
  cairo_fill(cr);
  double x = area.x + 14, width = area.width - 28;
  ech_text_draw(cr, figure->label, x, area.y + 17,
                &(EchTextStyle){9.5, palette->faint_ink, .width = width});
  ech_text_draw(cr, figure->text, x, area.y + 40,
                &(EchTextStyle){20, palette->ink, .bold = TRUE, .width = width});
}

/* Takes the text, which may be NULL. */
static void add_warning(EchPdf *pdf, char *taken) {
  g_autofree char *text = taken;
  if (!text)
    return;
  const EchPalette *palette = pdf->pages.palette;
  EchTextStyle style = {9.5, palette->ink, .width = ECH_BODY_WIDTH - 28, .wrap = TRUE};
  EchRect area = ech_pages_take(&pdf->pages, ech_text_height(text, &style) + 14);
  ech_rounded_rectangle(pdf->pages.cr, area.x, area.y, area.width, area.height, 6);
  ech_set_colour(pdf->pages.cr, ech_colour_mix(palette->paper, palette->bad, 0.13));
  cairo_fill(pdf->pages.cr);
  ech_text_draw_block(pdf->pages.cr, text, area.x + 14, area.y + 7, &style);
}

static void add_summary(EchPdf *pdf) {
  if (!pdf->plan) {
    ech_pages_paragraph(&pdf->pages, _("This problem has not been solved yet."));
    return;
  }
  g_autoptr(GArray) figures =
      ech_summarise_plan(pdf->problem, pdf->plan, pdf->options.picture.miles);
  add_headline(pdf, &g_array_index(figures, EchFigure, 0));
  add_warning(pdf, ech_describe_skipped(pdf->problem));
  add_warning(pdf, ech_explain_no_cover(pdf->problem, pdf->plan, pdf->options.picture.miles));
  if (ech_problem_has_reach(pdf->problem)) {
    g_autofree char *goal = ech_describe_goal(pdf->problem);
    ech_pages_fact(&pdf->pages, _("Goal"), goal);
  }
  for (guint i = 1; i < figures->len; i++) {
    const EchFigure *figure = &g_array_index(figures, EchFigure, i);
    ech_pages_fact(&pdf->pages, figure->label, figure->text);
  }
  g_autofree char *doubts = ech_describe_doubts(pdf->problem);
  if (doubts)
    ech_pages_fact(&pdf->pages, _("About the data"), doubts);
  pdf->pages.y += 14;
  if (ech_project_is_stale(pdf->project))
    ech_pages_paragraph(&pdf->pages, _("The data has changed since this plan was solved. Its "
                                       "figures are current, but a better plan may exist."));
}

/* The map fills the rest of the page. Where that is too little, the limits take the room. */
static void add_map_and_limits(EchPdf *pdf) {
  gboolean map_fits = pdf->pages.y + LEAST_MAP_HEIGHT <= ECH_BODY_BOTTOM;
  if (!map_fits)
    ech_pdf_add_limits(pdf);
  ech_pages_keep(&pdf->pages, LEAST_MAP_HEIGHT);
  ech_pdf_draw_scene(pdf, pdf->scene, ECH_BODY_BOTTOM - pdf->pages.y - 0.01);
  if (map_fits)
    ech_pdf_add_limits(pdf);
}

typedef struct {
  void (*add)(EchPdf *pdf);
  gboolean needs_plan;
} Section;

static const Section location_sections[] = {
    {add_summary},
    {add_map_and_limits},
    {ech_pdf_add_closures, TRUE},
    {ech_pdf_add_costs, TRUE},
    {ech_pdf_add_access, TRUE},
    {ech_pdf_add_sites, TRUE},
    {ech_pdf_add_curve, TRUE},
    {ech_pdf_add_trade_off, TRUE},
    {ech_pdf_add_staffing, TRUE},
    {ech_pdf_add_scenarios},

    {NULL},
};

static const Section workforce_sections[] = {
    {add_summary}, {ech_pdf_add_staff, TRUE}, {ech_pdf_add_roster}, {ech_pdf_add_scenarios}, {NULL},
};

static const struct {
  const char *subtitle;
  const Section *sections;
  void (*add_rules)(EchPdf *pdf);
} contents[ECH_N_PROBLEM_KINDS] = {
    [ECH_PROBLEM_COVERAGE] = {N_("Coverage plan"), location_sections, ech_pdf_add_coverage_rules},
    [ECH_PROBLEM_SUPPLY] = {N_("Supply network plan"), location_sections, ech_pdf_add_supply_rules},
    [ECH_PROBLEM_WORKFORCE] = {N_("Workforce plan"), workforce_sections, ech_pdf_add_roster_rules},
};

static cairo_status_t make_pdf(cairo_write_func_t write, void *sink, gpointer data) {
  EchPdf *pdf = data;
  EchProblemKind kind = ech_problem_get_kind(pdf->problem);
  const char *title = ech_project_get_title(pdf->project);
  if (!*title)
    title = _("Planning report");
  g_autoptr(cairo_surface_t) surface =
      cairo_pdf_surface_create_for_stream(write, sink, ECH_PAGE_WIDTH, ECH_PAGE_HEIGHT);
  cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_TITLE, title);
  cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATOR, "Echelon " ECH_VERSION);
  g_autoptr(cairo_t) cr = cairo_create(surface);
  pdf->pages = ech_pages_begin(cr, title, _(contents[kind].subtitle));
  for (const Section *section = contents[kind].sections; section->add; section++) {
    if (pdf->plan || !section->needs_plan)
      section->add(pdf);
    if (g_cancellable_is_cancelled(pdf->options.cancellable))
      return CAIRO_STATUS_WRITE_ERROR;
  }
  ech_pdf_add_notes(pdf);
  ech_pdf_add_assumptions(pdf, contents[kind].add_rules);
  ech_pages_turn(&pdf->pages);
  cairo_surface_finish(surface);
  return cairo_status(cr) != CAIRO_STATUS_SUCCESS ? cairo_status(cr)
                                                  : cairo_surface_status(surface);
}

gboolean ech_pdf_write(const EchProject *project, const char *path, const EchReportOptions *options,
                       GError **error) {
  g_autoptr(EchScene) scene = ech_scene_new();
  EchPdf pdf = {.project = project,
                .problem = ech_project_get_problem(project),
                .plan = ech_project_get_plan(project),
                .scene = scene};
  g_auto(GStrv) labels = pdf.plan ? ech_label_facilities(pdf.problem, pdf.plan) : NULL;
  pdf.labels = labels;
  if (options)
    pdf.options = *options;
  ech_scene_set_style(scene, &(EchSceneStyle){.miles = pdf.options.picture.miles});
  ech_scene_set_streets(scene, pdf.options.picture.streets);
  ech_scene_set_shading(scene, ech_project_get_shading(project));
  ech_scene_update(scene, pdf.problem, pdf.plan);
  g_autoptr(GError) failure = NULL;
  if (ech_replace_file_from_cairo(path, make_pdf, &pdf, &failure))
    return TRUE;
  if (!g_cancellable_set_error_if_cancelled(pdf.options.cancellable, error))
    g_propagate_error(error, g_steal_pointer(&failure));
  return FALSE;
}
