/* What was asked for and what it costs: the goal, the limits, and the sites that close or move. */
#include "wording/rules.h"
#include "analysis/closures.h"
#include "analysis/prices.h"
#include "io/report/pdf/sections.h"
#include "wording/describe.h"

#include <glib/gi18n-lib.h>

void ech_pdf_add_limits(EchPdf *pdf) {
  if (!ech_problem_has_limits(pdf->problem))
    return;
  gboolean miles = pdf->options.picture.miles;
  g_autoptr(GArray) prices =
      pdf->plan ? ech_prices_find(pdf->project, pdf->options.cancellable, NULL) : NULL;
  ech_pages_heading(&pdf->pages, prices ? _("The limits and their prices") : _("The limits"), 90);
  if (prices)
    ech_pages_paragraph(&pdf->pages, _("A limit’s price is how much better the best plan would be "
                                       "without it, while the other limits stay."));
  for (EchRuleId id = 0; id < ECH_N_RULES; id++) {
    if (!ech_problem_is_limited_by(pdf->problem, id))
      continue;
    const EchPrice *price = ech_prices_get(prices, id);
    g_autofree char *limit = ech_describe_limit(pdf->problem, id, miles);
    g_autofree char *cost = price ? ech_describe_price(pdf->problem, price, miles) : NULL;
    g_autofree char *text = g_strjoin("\n", limit, cost, NULL);
    ech_pages_fact(&pdf->pages, _(ech_rule_get(id)->title), text);
  }
  pdf->pages.y += 9;
}

static EchPageRow make_closure_row(const EchPdf *pdf, const EchClosure *closure) {
  EchUnit unit =
      ech_problem_get_space(pdf->problem) == ECH_SPACE_GLOBE ? ECH_UNIT_KM : ECH_UNIT_PLAIN;
  return (EchPageRow){{
      g_strdup(closure->label),
      g_strdup(ech_problem_get_level_name(pdf->problem, closure->facility.level)),
      g_strdup(closure->new_label ? closure->new_label : _("Closes")),
      isnan(closure->distance)
          ? NULL
          : ech_format_distance(closure->distance, unit, pdf->options.picture.miles),
      ech_format_people(pdf->problem, closure->losers.farther),
      ech_format_people(pdf->problem, closure->losers.uncovered),
  }};
}

void ech_pdf_add_closures(EchPdf *pdf) {
  const EchResult *result = ech_scene_get_result(pdf->scene);
  g_autoptr(EchClosures) closures = ech_closures_new(result);
  if (!closures)
    return;
  double moves = closures->n_moved > 0;
  ech_pages_heading(&pdf->pages, moves > 0 ? _("What closes or moves") : _("What closes"), 120);
  g_autofree char *losers = ech_describe_losers(pdf->problem, closures->losers);
  ech_pages_paragraph(&pdf->pages, losers);
  ech_pages_note(&pdf->pages,
                 _("This is against the facilities of today; the map rings the places that lose."));
  EchPageTable table = {&pdf->pages,
                        {{_("Site of today"), 3},
                         {_("Level"), result->radii.n_levels == 2 ? 1.6 : 0},
                         {_("Moves to"), 3 * moves},
                         {_("Moves by"), 1.3 * moves, ECH_ALIGN_RIGHT},
                         {_("Travel farther"), 1.6, ECH_ALIGN_RIGHT},
                         {_("Lose cover"), isfinite(result->radii.r1) ? 1.4 : 0, ECH_ALIGN_RIGHT}},
                        closures->count};
  for (guint i = 0; i < closures->count; i++)
    ech_page_table_add(&table, make_closure_row(pdf, &closures->list[i]));
  ech_page_table_end(&table);
}
