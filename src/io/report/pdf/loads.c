/* How full the sites are, and the flows that capacities split. */
#include "analysis/loads.h"
#include "base/numbers.h"
#include "io/report/pdf/sections.h"
#include "wording/capacity.h"
#include "wording/describe.h"
#include "wording/labels.h"

#include <glib/gi18n-lib.h>

#define MAX_LISTED_FLOWS 24

enum { BAR_COLUMN = 5 };

static void add_load_table(EchPdf *pdf, const EchResult *result, const double *gains) {
  gboolean has_levels = ech_problem_get_n_levels(pdf->problem) > 1;
  gboolean two_services = result->radii.n_levels == 2;
  EchPageTable table = {
      &pdf->pages,
      {{_("Site"), 2.8},
       {_("Level"), has_levels ? 1.7 : 0},
       {two_services ? _("Basic service") : ech_weight_title(pdf->problem, ECH_WEIGHT_SERVED), 3,
        ECH_ALIGN_RIGHT},
       {_("Advanced service"), two_services ? 3.1 : 0, ECH_ALIGN_RIGHT},
       {_("Capacity used"), 1.75, ECH_ALIGN_RIGHT},
       [BAR_COLUMN] = {"", 1.2},
       {_("A tenth more room"), 1.9, ECH_ALIGN_RIGHT}},
      result->n_facilities};
  g_autofree guint *order = ech_rank_by_room(result, gains);
  for (const guint *i = order; i < order + result->n_facilities; i++) {
    const EchFacilityResult *facility = &result->facilities[*i];
    EchLoad loads[2];
    guint n_loads = ech_result_get_loads(result, *i, loads);
    ech_page_table_add(
        &table,
        (EchPageRow){
            {g_strdup(pdf->labels[*i]),
             g_strdup(ech_problem_get_level_name(pdf->problem, result->open[*i].level)),
             ech_describe_load(pdf->problem, loads[0]),
             n_loads == 2 ? ech_describe_load(pdf->problem, loads[1]) : NULL,
             ech_format_fullness(facility), NULL,
             ech_format_objective_change(pdf->problem, gains[*i], pdf->options.picture.miles)}});
    if (!isnan(facility->fullness))
      ech_page_table_draw_bar(&table, BAR_COLUMN, facility->fullness, 1,
                              ech_facility_is_full(facility) ? pdf->pages.palette->no_room
                                                             : pdf->pages.palette->accent);
  }
  ech_page_table_end(&table);
}

/* The legs of one receiver and service, which follow each other. */
typedef struct {
  const EchLeg *first, *end;
  double amount;
} Split;

static int compare_splits(gconstpointer a, gconstpointer b) {
  return ech_compare_numbers(((const Split *)b)->amount, ((const Split *)a)->amount);
}

/* Those with several suppliers, the largest first. */
static GArray *list_splits(const EchFlows *flows) {
  GArray *splits = g_array_new(FALSE, FALSE, sizeof(Split));
  for (const EchLeg *leg = flows->legs; leg < flows->legs + flows->n_legs;) {
    Split split = {leg};
    for (;
         leg < flows->legs + flows->n_legs && ech_flows_feed_alike(&leg->flow, &split.first->flow);
         leg++)
      split.amount += leg->flow.amount;
    split.end = leg;
    if (split.end - split.first > 1)
      g_array_append_val(splits, split);
  }
  g_array_sort(splits, compare_splits);
  return splits;
}

/* A clinic and a hospital in one town would read alike. */
static char *label_sender(const EchPdf *pdf, guint facility) {
  guint count;
  const EchFacility *open = ech_plan_get_facilities(pdf->plan, &count);
  for (guint other = 0; other < count; other++)
    if (other != facility && g_str_equal(pdf->labels[other], pdf->labels[facility]))
      return g_strdup_printf("%s (%s)", pdf->labels[facility],
                             ech_problem_get_level_name(pdf->problem, open[facility].level));
  return g_strdup(pdf->labels[facility]);
}

static void add_split(const EchPdf *pdf, EchPageTable *table, Split split) {
  const EchFlow *flow = &split.first->flow;
  const char *receiver =
      flow->role == ECH_ROLE_SITES
          ? pdf->labels[flow->to]
          : ech_label_place(ech_problem_get_places(pdf->problem, ECH_ROLE_DEMAND), flow->to);
  const char *service = flow->advanced ? _("Advanced service") : _("Basic service");
  for (const EchLeg *leg = split.first; leg < split.end; leg++)
    ech_page_table_add(table,
                       (EchPageRow){{g_strdup(leg == split.first ? receiver : NULL),
                                     g_strdup(leg == split.first ? service : NULL),
                                     label_sender(pdf, leg->flow.from),
                                     ech_format_people(pdf->problem, leg->flow.amount),
                                     ech_pdf_format_distance(pdf, pdf->problem, leg->distance)}});
}

static void add_splits(EchPdf *pdf, const EchResult *result) {
  g_autoptr(GArray) splits = list_splits(result->flows);
  if (splits->len == 0)
    return;
  ech_pages_heading(&pdf->pages, _("Places served from several sites"), 90);
  EchPageTable table = {&pdf->pages,
                        {{_("Place"), 3},
                         {_("Service"), result->radii.n_levels == 2 ? 2.2 : 0},
                         {_("Served from"), 3},
                         {ech_weight_title(pdf->problem, ECH_WEIGHT_PLAIN), 1.6, ECH_ALIGN_RIGHT},
                         {_("Distance"), 1.4, ECH_ALIGN_RIGHT}}};
  guint n_listed = 0;
  for (long n_flows = 0; n_listed < splits->len && n_flows < MAX_LISTED_FLOWS; n_listed++) {
    Split split = g_array_index(splits, Split, n_listed);
    add_split(pdf, &table, split);
    n_flows += split.end - split.first;
  }
  ech_page_table_end(&table);
  g_autofree char *note = g_strdup_printf(
      _("These are the largest %u of %u. The workbook has them all."), n_listed, splits->len);
  if (n_listed < splits->len)
    ech_pages_note(&pdf->pages, note);
}

void ech_pdf_add_loads(EchPdf *pdf) {
  const EchResult *result = ech_scene_get_result(pdf->scene);
  if (!result->flows || result->n_facilities == 0)
    return;
  g_autofree double *gains = ech_find_room_gains(result);
  g_autofree char *capacities = ech_describe_capacities(pdf->problem);
  g_autofree char *room = ech_describe_room(result, gains, pdf->options.picture.miles);
  g_autofree char *text = g_strjoin(" ", capacities, room, NULL);
  ech_pages_heading(&pdf->pages, _("How full the sites are"), 130);
  ech_pages_paragraph(&pdf->pages, text);
  add_load_table(pdf, result, gains);
  add_splits(pdf, result);
}
