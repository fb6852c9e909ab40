#include "render/picture-notes.h"

#include "analysis/overview.h"
#include "analysis/prices.h"
#include "model/capacity.h"
#include "render/draw/text.h"
#include "wording/capacity.h"
#include "wording/notes.h"
#include "wording/rules.h"

#include <glib/gi18n-lib.h>

#define MARGIN 16
#define PADDING 8
#define TEXT_SIZE 11.5
#define LEAST_TEXT_SIZE 6

/* Takes the line, which may be NULL. */
static void add_line(GString *text, char *line) {
  for (char *c = line; c && *c; c++)
    if (g_ascii_iscntrl(*c))
      *c = ' ';
  if (line)
    g_string_append_printf(text, "%s%s", text->len > 0 ? "\n" : "", line);
  g_free(line);
}

static void add_rules(GString *text, const EchProject *project, gboolean miles) {
  const EchProblem *problem = ech_project_get_problem(project);
  g_autoptr(GArray) prices =
      ech_project_get_plan(project) ? ech_prices_find(project, NULL, NULL) : NULL;
  g_autofree char *goal = ech_describe_goal(problem);
  add_line(text, g_strdup_printf(_("Goal: %s."), goal));
  for (EchRuleId id = 0; id < ECH_N_RULES; id++)
    if (ech_problem_is_limited_by(problem, id))
      add_line(text, ech_describe_priced_limit(problem, id, prices, miles));
}

EchPictureNotes ech_picture_notes_gather(const EchProject *project, gboolean miles) {
  const EchProblem *problem = ech_project_get_problem(project);
  GString *warning = g_string_new(NULL), *remarks = g_string_new(NULL);
  add_line(warning, ech_describe_skipped(problem));
  add_line(warning, ech_explain_no_cover(problem, ech_project_get_plan(project), miles));
  if (ech_problem_has_goal_or_limits(problem))
    add_rules(remarks, project, miles);
  if (ech_problem_has_capacities(problem))
    add_line(remarks, ech_describe_capacities(problem));
  g_autofree char *doubts = ech_describe_doubts(problem);
  if (doubts)
    add_line(remarks, g_strdup_printf(_("About the data: %s"), doubts));
  return (EchPictureNotes){g_string_free(warning, FALSE), g_string_free(remarks, FALSE)};
}

void ech_picture_notes_clear(EchPictureNotes *notes) {
  g_free(notes->warning);
  g_free(notes->remarks);
}

static double measure(const char *text, const EchTextStyle *style) {
  return *text ? ech_text_height(text, style) : 0;
}

double ech_picture_notes_draw(const EchPictureNotes *notes, cairo_t *cr, double width,
                              double height, const EchPalette *palette) {
  if (!ech_picture_has_notes(notes))
    return 0;
  EchTextStyle loud = {TEXT_SIZE, palette->bad, TRUE, .width = width - 2 * MARGIN, .wrap = TRUE};
  EchTextStyle quiet = {TEXT_SIZE, palette->ink, .width = loud.width, .wrap = TRUE};
  double needed;
  while ((needed = measure(notes->warning, &loud) + measure(notes->remarks, &quiet) + 2 * PADDING) >
             height / 3 &&
         loud.size > LEAST_TEXT_SIZE)
    quiet.size = --loud.size;
  double taken = ceil(fmin(needed, height / 3)), top = height - taken;
  ech_set_colour(cr, palette->rule);
  cairo_rectangle(cr, 0, top, width, 1);
  cairo_fill(cr);
  ech_text_draw_block(cr, notes->warning, MARGIN, top + PADDING, &loud);
  ech_text_draw_block(cr, notes->remarks, MARGIN, top + PADDING + measure(notes->warning, &loud),
                      &quiet);
  return taken;
}
