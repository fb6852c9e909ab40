#include "io/report/pdf/pdf.h"

#include "analysis/overview.h"
#include "analysis/studies.h"
#include "io/report/pdf/brief.h"
#include "io/report/pdf/roster.h"
#include "io/report/pdf/sections.h"
#include "render/draw/output.h"
#include "render/insets/insets.h"
#include "wording/describe.h"
#include "wording/labels.h"
#include "wording/notes.h"
#include "wording/rules.h"

#include <cairo-pdf.h>
#include <glib/gi18n-lib.h>

/* Points for each of a map's pixels, which sets the size of its text. */
#define MAP_SCALE 0.68
#define LEAST_MAP_HEIGHT 340
#define BRIEF_PADDING 14
#define BRIEF_TITLE_WIDTH 100
#define BRIEF_GAP 8

char *ech_pdf_format_distance(const EchPdf *pdf, const EchProblem *problem, double distance) {
  if (!isfinite(distance))
    return g_strdup("–");
  return ech_format_distance(distance, ech_problem_get_unit(problem), pdf->options.picture.miles);
}

void ech_pdf_draw_scene(EchPdf *pdf, EchScene *scene, double height) {
  cairo_t *cr = pdf->pages.cr;
  EchRect area = ech_pages_take(&pdf->pages, height);
  EchMapLayout layout = ech_map_layout_fit(scene, area.width / MAP_SCALE, area.height / MAP_SCALE);
  cairo_save(cr);
  cairo_translate(cr, area.x, area.y);
  cairo_scale(cr, MAP_SCALE, MAP_SCALE);
  ech_map_layout_draw(&layout, scene, cr);
  cairo_rectangle(cr, 0, 0, layout.view.width, layout.view.height);
  ech_set_colour(cr, pdf->pages.palette->rule);
  cairo_set_line_width(cr, 1);
  cairo_stroke(cr);
  cairo_restore(cr);
}

static void add_brief(EchPdf *pdf, const char *action_title, const EchBrief *brief) {
  const EchPalette *palette = pdf->pages.palette;
  const char *const titles[] = {action_title, _("What it gains"), _("What it costs")};
  const char *const texts[] = {brief->action, brief->gain, brief->cost};
  EchTextStyle title = {9.5, palette->accent, TRUE, .width = BRIEF_TITLE_WIDTH - BRIEF_GAP,
                        .wrap = TRUE};
  EchTextStyle text = {12, palette->ink,
                       .width = ECH_BODY_WIDTH - BRIEF_TITLE_WIDTH - 2 * BRIEF_PADDING,
                       .wrap = TRUE};
  double heights[G_N_ELEMENTS(texts)], height = 2 * BRIEF_PADDING - BRIEF_GAP;
  for (guint i = 0; i < G_N_ELEMENTS(texts); i++) {
    heights[i] =
        fmax(ech_text_height(texts[i], &text), ech_text_height(titles[i], &title)) + BRIEF_GAP;
    height += heights[i];
  }
  cairo_t *cr = pdf->pages.cr;
  EchRect area = ech_pages_take(&pdf->pages, height);
  ech_rounded_rectangle(cr, area.x, area.y, area.width, area.height, 6);
  ech_set_colour(cr, ech_colour_mix(palette->paper, palette->accent, 0.08));
  cairo_fill(cr);
  double x = area.x + BRIEF_PADDING, y = area.y + BRIEF_PADDING;
  for (guint i = 0; i < G_N_ELEMENTS(texts); i++) {
    ech_text_draw_block(cr, titles[i], x, y + 2.5, &title);
    ech_text_draw_block(cr, texts[i], x + BRIEF_TITLE_WIDTH, y, &text);
    y += heights[i];
  }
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

/* What a reader of the first page alone must know before relying on it. */
static void add_caveats(EchPdf *pdf) {
  add_warning(pdf, ech_describe_skipped(pdf->problem));
  add_warning(pdf, ech_explain_no_cover(pdf->problem, pdf->plan, pdf->options.picture.miles));
  g_autoptr(GError) breach = NULL;
  if (ech_plan_get_outcome(pdf->plan)->by_hand && !ech_plan_check(pdf->plan, pdf->problem, &breach))
    add_warning(pdf, g_strdup(breach->message));
  g_autofree char *proof = ech_describe_proof(pdf->plan);
  ech_pages_fact(&pdf->pages, _("Proof"), proof);
  pdf->pages.y += 12;
  if (ech_project_is_stale(pdf->project))
    ech_pages_paragraph(&pdf->pages, _("The data has changed since this plan was solved. Its "
                                       "figures are current, but a better plan may exist."));
}

static void add_figures(EchPdf *pdf) {
  g_autoptr(GArray) figures =
      ech_summarise_plan(pdf->problem, pdf->plan, pdf->options.picture.miles);
  ech_pages_heading(&pdf->pages, _("The figures"), 100);
  if (ech_problem_has_reach(pdf->problem)) {
    g_autofree char *goal = ech_describe_goal(pdf->problem);
    ech_pages_fact(&pdf->pages, _("Goal"), goal);
  }
  /* The last is the proof, which the first page has. */
  for (guint i = 0; i + 1 < figures->len; i++) {
    const EchFigure *figure = &g_array_index(figures, EchFigure, i);
    ech_pages_fact(&pdf->pages, figure->label, figure->text);
  }
  g_autofree char *doubts = ech_describe_doubts(pdf->problem);
  if (doubts)
    ech_pages_fact(&pdf->pages, _("About the data"), doubts);
  pdf->pages.y += 9;
}

/* It fills the rest of the page. */
static void add_map(EchPdf *pdf) {
  ech_pages_keep(&pdf->pages, LEAST_MAP_HEIGHT);
  ech_pdf_draw_scene(pdf, pdf->scene, ECH_BODY_BOTTOM - pdf->pages.y - 0.01);
}

typedef struct {
  void (*add)(EchPdf *pdf);
  gboolean needs_plan;
} Section;

static const Section location_sections[] = {
    {add_map},
    {add_figures, TRUE},
    {ech_pdf_add_limits},
    {ech_pdf_add_closures, TRUE},
    {ech_pdf_add_costs, TRUE},
    {ech_pdf_add_access, TRUE},
    {ech_pdf_add_loads, TRUE},
    {ech_pdf_add_sites, TRUE},
    {ech_pdf_add_curve, TRUE},
    {ech_pdf_add_trade_off, TRUE},
    {ech_pdf_add_staffing, TRUE},
    {ech_pdf_add_scenarios},

    {NULL},
};

static const Section workforce_sections[] = {
    {add_figures, TRUE},
    {ech_pdf_add_staff, TRUE},
    {ech_pdf_add_roster},
    {ech_pdf_add_scenarios},
    {NULL},
};

static const struct {
  const char *subtitle, *action_title;
  EchBrief (*brief)(const EchPdf *pdf);
  const Section *sections;
  void (*add_rules)(EchPdf *pdf);
} contents[ECH_N_PROBLEM_KINDS] = {
    [ECH_PROBLEM_COVERAGE] = {N_("Coverage plan"), N_("What to build"), ech_brief_coverage,
                              location_sections, ech_pdf_add_coverage_rules},
    [ECH_PROBLEM_SUPPLY] = {N_("Supply network plan"), N_("What to build"), ech_brief_supply,
                            location_sections, ech_pdf_add_supply_rules},
    [ECH_PROBLEM_WORKFORCE] = {N_("Workforce plan"), N_("Whom to hire"), ech_brief_roster,
                               workforce_sections, ech_pdf_add_roster_rules},
};

static const char *get_title(const EchProject *project) {
  const char *title = ech_project_get_title(project);
  return *title ? title : _("Planning report");
}

/* Returns FALSE when it is cancelled. */
static gboolean draw_pages(EchPdf *pdf, cairo_t *cr, GPtrArray *kept) {
  EchProblemKind kind = ech_problem_get_kind(pdf->problem);
  pdf->pages = ech_pages_begin(cr, kept, get_title(pdf->project), _(contents[kind].subtitle));
  if (pdf->plan) {
    g_auto(EchBrief) brief = contents[kind].brief(pdf);
    add_brief(pdf, _(contents[kind].action_title), &brief);
    add_caveats(pdf);
  } else {
    ech_pages_paragraph(&pdf->pages, _("This problem has not been solved yet."));
  }
  for (const Section *section = contents[kind].sections; section->add; section++) {
    if (g_cancellable_is_cancelled(pdf->options.cancellable))
      return FALSE;
    if (pdf->plan || !section->needs_plan)
      section->add(pdf);
  }
  ech_pdf_add_notes(pdf);
  ech_pdf_add_assumptions(pdf, contents[kind].add_rules);
  ech_pages_end(&pdf->pages);
  return !g_cancellable_is_cancelled(pdf->options.cancellable);
}

static EchPdf prepare(const EchProject *project, const EchReportOptions *options) {
  EchPdf pdf = {.project = project,
                .problem = ech_project_get_problem(project),
                .plan = ech_project_get_plan(project),
                .scene = ech_scene_new()};
  if (options)
    pdf.options = *options;
  ech_scene_set_style(pdf.scene, &(EchSceneStyle){.miles = pdf.options.picture.miles});
  ech_scene_set_streets(pdf.scene, pdf.options.picture.streets);
  ech_scene_set_shading(pdf.scene, ech_project_get_shading(project));
  ech_scene_update(pdf.scene, pdf.problem, pdf.plan);
  if (!pdf.plan)
    return pdf;
  pdf.labels = ech_label_facilities(pdf.problem, pdf.plan);
  const EchWorkforce *rates = ech_project_get_staffing(project);
  if (rates && ech_problem_has_places(pdf.problem))
    pdf.staffing =
        ech_staffing_solve(pdf.problem, pdf.plan, rates, &(EchMonitor){pdf.options.cancellable},
                           &pdf.staffing_failure);
  return pdf;
}

static void clear_pdf(EchPdf *pdf) {
  ech_scene_free(pdf->scene);
  g_strfreev(pdf->labels);
  g_clear_pointer(&pdf->staffing, ech_staffing_free);
  g_clear_error(&pdf->staffing_failure);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(EchPdf, clear_pdf)

static cairo_status_t make_pdf(cairo_write_func_t write, void *sink, gpointer data) {
  EchPdf *pdf = data;
  g_autoptr(cairo_surface_t) surface =
      cairo_pdf_surface_create_for_stream(write, sink, ECH_PAGE_WIDTH, ECH_PAGE_HEIGHT);
  cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_TITLE, get_title(pdf->project));
  cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATOR, "Echelon " ECH_VERSION);
  g_autoptr(cairo_t) cr = cairo_create(surface);
  if (!draw_pages(pdf, cr, NULL))
    return CAIRO_STATUS_WRITE_ERROR;
  cairo_surface_finish(surface);
  return cairo_status(cr) != CAIRO_STATUS_SUCCESS ? cairo_status(cr)
                                                  : cairo_surface_status(surface);
}

gboolean ech_pdf_write(const EchProject *project, const char *path, const EchReportOptions *options,
                       GError **error) {
  g_auto(EchPdf) pdf = prepare(project, options);
  g_autoptr(GError) failure = NULL;
  if (ech_replace_file_from_cairo(path, make_pdf, &pdf, &failure))
    return TRUE;
  if (!g_cancellable_set_error_if_cancelled(pdf.options.cancellable, error))
    g_propagate_error(error, g_steal_pointer(&failure));
  return FALSE;
}

GPtrArray *ech_pdf_record(const EchProject *project, const EchReportOptions *options) {
  g_auto(EchPdf) pdf = prepare(project, options);
  g_autoptr(GPtrArray) pages =
      g_ptr_array_new_with_free_func((GDestroyNotify)cairo_pattern_destroy);
  g_autoptr(cairo_surface_t) surface = cairo_recording_surface_create(
      CAIRO_CONTENT_COLOR_ALPHA, &(cairo_rectangle_t){0, 0, ECH_PAGE_WIDTH, ECH_PAGE_HEIGHT});
  g_autoptr(cairo_t) cr = cairo_create(surface);
  return draw_pages(&pdf, cr, pages) ? g_steal_pointer(&pages) : NULL;
}
