/* The opened sites: what they cost, what each earns, and who staffs it. */
#include "analysis/studies.h"
#include "io/report/pdf/roster.h"
#include "io/report/pdf/sections.h"
#include "model/shifts.h"
#include "render/draw/symbols.h"
#include "render/plan-axes.h"
#include "wording/describe.h"
#include "wording/labels.h"

#include <glib/gi18n-lib.h>

static char *dup_site_name(const EchPdf *pdf, guint facility) {
  return ech_label_units(pdf->labels[facility], ech_plan_get_units(pdf->plan, facility));
}

static char *dup_level_name(const EchPdf *pdf, guint level) {
  return g_strdup(ech_problem_get_level_name(pdf->problem, level));
}

static void draw_symbol(const EchPdf *pdf, const EchPageTable *table, EchFacility facility) {
  EchRect cell = ech_page_table_get_cell(table, 0);
  gboolean exists = ech_facility_exists(pdf->problem, facility);
  ech_symbol_draw(pdf->pages.cr, pdf->pages.palette,
                  exists ? ECH_SYMBOL_EXISTING : ECH_SYMBOL_OPENED,
                  ech_level_rank(pdf->problem, facility.level),
                  (EchPoint){cell.x + 3, cell.y + cell.height / 2}, 6);
}

void ech_pdf_add_costs(EchPdf *pdf) {
  const EchSupplyScore *score = ech_scene_get_result(pdf->scene)->costs;
  if (!score || !isfinite(score->cost))
    return;
  ech_pages_heading(&pdf->pages, _("Where the money goes"), 100);
  EchPageTable table = {&pdf->pages,
                        {{_("Level"), 3},
                         {_("Sites"), 1, ECH_ALIGN_RIGHT},
                         {_("Fixed cost"), 2, ECH_ALIGN_RIGHT},
                         {_("Transport onwards"), 2, ECH_ALIGN_RIGHT},
                         {_("Together"), 2, ECH_ALIGN_RIGHT}}};
  guint count, by_level[ECH_MAX_LEVELS] = {0};
  const EchFacility *facilities = ech_plan_get_facilities(pdf->plan, &count);
  for (guint i = 0; i < count; i++)
    by_level[facilities[i].level - 1]++;

  for (guint i = 0; i < ech_problem_get_n_levels(pdf->problem); i++) {

    ech_page_table_add(
        &table,
        (EchPageRow){{dup_level_name(pdf, i + 1), ech_format_number(by_level[i], 0),
                      ech_format_amount(score->fixed[i]), ech_format_amount(score->transport[i]),
                      ech_format_amount(score->fixed[i] + score->transport[i])}});
  }
  ech_page_table_add(&table, (EchPageRow){{g_strdup(_("In all")), ech_format_number(count, 0),
                                           ech_format_amount(score->total_fixed),
                                           ech_format_amount(score->total_transport),
                                           ech_format_amount(score->cost)},
                                          TRUE});
  ech_page_table_end(&table);
}

/* The order of building, with the facilities that exist first. */
static int compare_orders(gconstpointer first, gconstpointer second, gpointer data) {
  const EchContribution *contributions = data;
  guint a = contributions[*(const guint *)first].order,
        b = contributions[*(const guint *)second].order;
  return (a > b) - (a < b);
}

static guint *sort_facilities(guint count, GCompareDataFunc compare, gconstpointer data) {
  guint *sorted = g_new(guint, count);
  for (guint i = 0; i < count; i++)
    sorted[i] = i;
  g_qsort_with_data(sorted, (int)count, sizeof(guint), compare, (gpointer)data);
  return sorted;
}

static char *format_change(const EchPdf *pdf, double change) {
  return isfinite(change)
             ? ech_format_objective_change(pdf->problem, change, pdf->options.picture.miles)
             : g_strdup("–");
}

static void add_site_table(EchPdf *pdf, const EchContribution *contributions, const guint *sorted) {
  guint count;
  const EchFacility *facilities = ech_plan_get_facilities(pdf->plan, &count);
  gboolean is_supply = ech_pdf_is_supply(pdf),
           has_levels = ech_problem_get_n_levels(pdf->problem) > 1;
  EchPageTable table = {
      &pdf->pages,
      {{"", 0.4},
       {_("Site"), 2.7},
       {_("Level"), has_levels ? 1.9 : 0},
       {is_supply ? _("Supplied by") : _("Refers to"), has_levels ? 2.3 : 0},
       {ech_weight_title(pdf->problem, ECH_WEIGHT_SERVED), 1.7, ECH_ALIGN_RIGHT},
       {_("Load"), ech_scene_get_result(pdf->scene)->flows ? 0 : 1.3, ECH_ALIGN_RIGHT},
       {_("If closed"), 1.7, ECH_ALIGN_RIGHT},
       {_("Build order"), 1.1, ECH_ALIGN_RIGHT},
       {_("Gain at that step"), 1.7, ECH_ALIGN_RIGHT}},
      count};
  for (guint i = 0; i < count; i++) {
    const EchContribution *contribution = &contributions[sorted[i]];
    ech_page_table_add(
        &table, (EchPageRow){{
                    NULL,
                    dup_site_name(pdf, sorted[i]),
                    dup_level_name(pdf, facilities[sorted[i]].level),
                    contribution->parent < 0 ? NULL : g_strdup(pdf->labels[contribution->parent]),
                    ech_format_people(pdf->problem, contribution->served),
                    ech_format_share(contribution->load),
                    format_change(pdf, contribution->loss),
                    contribution->order ? ech_format_number(contribution->order, 0)
                                        : g_strdup(_("Existing")),
                    format_change(pdf, contribution->order ? contribution->gain : NAN),
                }});
    draw_symbol(pdf, &table, facilities[sorted[i]]);
  }
  ech_page_table_end(&table);
}

static void add_build_chart(EchPdf *pdf, const EchContribution *contributions, const guint *sorted,
                            guint count) {
  const EchResult *result = ech_scene_get_result(pdf->scene);
  guint n_steps = contributions[sorted[count - 1]].order;
  /* Under capacities, the first steps may have no figure. */
  if (result->costs || n_steps < 2 || !(result->total > 0) ||
      (result->flows && isnan(contributions[sorted[count - n_steps]].gain)))
    return;
  g_autofree EchPoint *points = g_new(EchPoint, n_steps + 1);
  gboolean miles = pdf->options.picture.miles;
  double objective = ech_evaluate(pdf->problem, pdf->plan);
  for (guint step = n_steps; step > 0; step--) {
    double gain = contributions[sorted[count - 1 - (n_steps - step)]].gain;
    points[step] = (EchPoint){step, ech_objective_to_height(pdf->problem, objective, miles)};
    objective += ech_problem_maximises(pdf->problem) ? -gain : gain;
  }
  points[0] = (EchPoint){0, ech_objective_to_height(pdf->problem, MAX(0, objective), miles)};
  EchAxis heights = ech_objective_axis(pdf->problem, miles);
  heights.from_zero = TRUE;
  ech_pages_heading(&pdf->pages, _("Building it step by step"), ECH_CHART_HEIGHT);
  ech_pages_chart(&pdf->pages,
                  &(EchChart){ECH_CHART_LINE,
                              {_("New facilities built, in the order above"), ECH_AXIS_COUNT},
                              heights,
                              &(EchSeries){NULL, points, n_steps + 1, .dots = n_steps <= 50},
                              1});
}

static const char *explain_site_table(const EchPdf *pdf) {
  if (ech_scene_get_result(pdf->scene)->flows)
    return _("A site serves those who are assigned to it.");
  if (ech_pdf_is_supply(pdf))
    return _(
        /* xgettext:no-c-format */
        "A load of 100\u00a0% is the average of sites of that kind. A dash means that the site "
        "cannot close, or that its step saves nothing until a later site is built.");
  if (ech_scene_get_result(pdf->scene)->serves_all)
    return _(
        /* xgettext:no-c-format */
        "A site serves all for whom it is the nearest to give a service. A load of 100\u00a0% is "
        "the average of sites of that kind.");
  if (ech_counts_places(pdf->problem))
    /* xgettext:no-c-format */
    return _("A site serves the covered places for which it is the nearest to give a service. A "
             "load of 100\u00a0% is the average of sites of that kind.");
  /* xgettext:no-c-format */
  return _("A site serves the covered people for whom it is the nearest to give a service. A load "
           "of 100\u00a0% is the average of sites of that kind.");
}

void ech_pdf_add_sites(EchPdf *pdf) {
  guint count;
  ech_plan_get_facilities(pdf->plan, &count);
  if (count == 0)
    return;
  g_autofree EchContribution *contributions = ech_contributions_compute(pdf->problem, pdf->plan);
  g_autofree guint *sorted = sort_facilities(count, compare_orders, contributions);
  ech_pages_heading(&pdf->pages, _("What each site earns"), 130);
  g_autofree char *explanation =
      g_strjoin(" ", ech_explain_contributions(pdf->problem), explain_site_table(pdf), NULL);
  ech_pages_paragraph(&pdf->pages, explanation);
  add_site_table(pdf, contributions, sorted);
  add_build_chart(pdf, contributions, sorted, count);
}

static EchPageRow make_staff_row(const EchPdf *pdf, char *site, char *kind,
                                 const EchStaffCount *staff) {
  return (EchPageRow){
      {NULL, site, kind, ech_format_people(pdf->problem, staff->people),
       ech_format_number(staff->workers, 0), ech_format_amount(staff->cost),
       ech_format_number(ech_problem_add_allowance(pdf->problem, staff->workers), 1),
       ech_format_amount(ech_problem_add_allowance(pdf->problem, staff->cost))}};
}

typedef struct {
  const EchProblem *problem;
  const EchFacility *facilities;
  const EchStaffing *staffing;
} StaffOrder;

/* Hospitals before clinics, and of each the largest first. */
static int compare_staff(gconstpointer first, gconstpointer second, gpointer data) {
  const StaffOrder *order = data;
  guint a = *(const guint *)first, b = *(const guint *)second;
  int ranks = ech_level_rank(order->problem, order->facilities[b].level) -
              ech_level_rank(order->problem, order->facilities[a].level);
  double more = order->staffing->facilities[b].people - order->staffing->facilities[a].people;
  return ranks ? ranks : (more > 0) - (more < 0);
}

void ech_pdf_add_staffing(EchPdf *pdf) {
  const EchWorkforce *rates = ech_project_get_staffing(pdf->project);
  const EchStaffing *staffing = pdf->staffing;
  if (!rates)
    return;
  ech_pages_heading(&pdf->pages, _("Who staffs it"), 110);
  if (!staffing) {
    ech_pages_paragraph(&pdf->pages, pdf->staffing_failure->message);
    return;
  }
  ech_pages_paragraph(&pdf->pages,
                      _("Each site’s jobs follow from the people it serves and the project’s jobs "
                        "per 10,000 people. Its staff is the cheapest found that can do them."));
  ech_pdf_add_rates(pdf, rates);
  double allowance = ech_problem_has_allowance(pdf->problem);
  EchPageTable table = {&pdf->pages,
                        {{"", 0.4},
                         {_("Site"), 4},
                         {_("Level"), 3},
                         {ech_weight_title(pdf->problem, ECH_WEIGHT_SERVED), 2.4, ECH_ALIGN_RIGHT},
                         {_("Staff"), 2, ECH_ALIGN_RIGHT},
                         {_("Cost a week"), 2.6, ECH_ALIGN_RIGHT},
                         {_("Posts to fund"), 2 * allowance, ECH_ALIGN_RIGHT},
                         {_("Cost of those posts"), 2.6 * allowance, ECH_ALIGN_RIGHT}}};
  guint count;
  const EchFacility *facilities = ech_plan_get_facilities(pdf->plan, &count);
  table.length = count + 1;
  g_autofree guint *sorted =
      sort_facilities(count, compare_staff, &(StaffOrder){pdf->problem, facilities, staffing});
  for (guint row = 0; row < count; row++) {
    guint i = sorted[row];
    ech_page_table_add(&table, make_staff_row(pdf, dup_site_name(pdf, i),
                                              dup_level_name(pdf, facilities[i].level),
                                              &staffing->facilities[i]));
    draw_symbol(pdf, &table, facilities[i]);
  }
  EchPageRow total = make_staff_row(pdf, g_strdup(_("In all")), NULL, &staffing->total);
  /* People who use two sites count at both, so their sum would mislead. */
  g_clear_pointer(&total.cells[3], g_free);
  total.bold = TRUE;
  ech_page_table_add(&table, total);
  ech_page_table_end(&table);
}
