/* Who is left out, how far people travel, and how the districts fare. */
#include "base/numbers.h"
#include "io/report/pdf/sections.h"
#include "io/report/spread-chart.h"
#include "model/cells.h"
#include "wording/capacity.h"
#include "wording/describe.h"
#include "wording/labels.h"
#include "wording/notes.h"

#include <glib/gi18n-lib.h>

#define MAX_LISTED_PLACES 10
#define MAX_LISTED_ZONES 120

static const char *name_weight(const EchPdf *pdf) {
  return ech_weight_title(pdf->problem, ECH_WEIGHT_PLAIN);
}

static gboolean has_radii(const EchPdf *pdf) {
  return !ech_pdf_is_supply(pdf) && isfinite(ech_scene_get_result(pdf->scene)->radii.r1);
}

static char *format_share_of(double part, double whole) {
  return ech_format_share(whole > 0 ? part / whole : 0);
}

static void add_statuses(EchPdf *pdf, const EchAccessStudy *study) {
  const EchResult *result = ech_scene_get_result(pdf->scene);
  const EchPalette *palette = pdf->pages.palette;
  const EchColour colours[ECH_N_SERVICE_STATUSES] = {palette->covered, palette->lacks_basic,
                                                     palette->lacks_advanced, palette->lacks_both};
  EchPageTable table = {&pdf->pages,
                        {{_("Service"), 5},
                         {name_weight(pdf), 2, ECH_ALIGN_RIGHT},
                         {_("Share"), 1.5, ECH_ALIGN_RIGHT},
                         {"", 3.5}}};
  for (EchServiceStatus status = 0; status < ECH_N_SERVICE_STATUSES; status++) {
    double weight = ech_result_count_by_reach(result, status);
    if (weight == 0 && status != ECH_SERVED)
      continue;
    ech_page_table_add(&table, (EchPageRow){{ech_service_status_describe(pdf->problem, status),
                                             ech_format_people(pdf->problem, weight),
                                             format_share_of(weight, study->total)}});
    ech_page_table_draw_bar(&table, 3, weight, study->total, colours[status]);
  }
  if (result->turned_away > 0) {
    ech_page_table_add(&table, (EchPageRow){{g_strdup(ech_turned_away_title(pdf->problem)),
                                             ech_format_people(pdf->problem, result->turned_away),
                                             format_share_of(result->turned_away, study->total)}});
    ech_page_table_draw_bar(&table, 3, result->turned_away, study->total, palette->no_room);
  }
  ech_page_table_add(
      &table,
      (EchPageRow){{g_strdup(_("In all")), ech_format_people(pdf->problem, study->total)}, TRUE});
  ech_page_table_end(&table);
  if (study->beyond_reach > 0) {
    g_autofree char *amount = ech_format_people(pdf->problem, study->beyond_reach);
    g_autofree char *text = g_strdup_printf(
        _("Of those left out, %s are beyond the reach of every possible choice of sites."), amount);
    ech_pages_paragraph(&pdf->pages, text);
  }
}

/* A place, or all the cells of a raster that lack the same near one town. */
typedef struct {
  guint point; /* the largest, which stands for them all */
  double weight;
  gboolean is_turned_away;
} LeftOut;

static int compare_weights(gconstpointer first, gconstpointer second) {
  return ech_compare_numbers(((const LeftOut *)second)->weight, ((const LeftOut *)first)->weight);
}

/* The array is sorted, and so is the one that takes its place. */
static GArray *sum_by_town(const EchPlaces *demand, const EchAccessStudy *study, GArray *cells) {
  GArray *towns = g_array_new(FALSE, FALSE, sizeof(LeftOut));
  g_autoptr(GHashTable) numbers = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  for (guint i = 0; i < cells->len; i++) {
    LeftOut cell = g_array_index(cells, LeftOut, i);
    char *key =
        g_strdup_printf("%d%s", cell.is_turned_away ? -1 : (int)study->points[cell.point].standing,
                        ech_label_place(demand, cell.point));
    guint number = GPOINTER_TO_UINT(g_hash_table_lookup(numbers, key));
    if (number == 0)
      number = g_array_append_val(towns, cell)->len;
    else
      g_array_index(towns, LeftOut, number - 1).weight += cell.weight;
    g_hash_table_insert(numbers, key, GUINT_TO_POINTER(number));
  }
  g_array_unref(cells);
  g_array_sort(towns, compare_weights);
  return towns;
}

/* Of LeftOut, the largest first. */
static GArray *list_left_out(const EchResult *result, const EchPlaces *demand,
                             const EchAccessStudy *study) {
  GArray *left_out = g_array_new(FALSE, FALSE, sizeof(LeftOut));
  for (guint i = 0; i < ech_places_get_count(demand); i++)
    if (ech_result_count_turned_away(result, i) > 0)
      g_array_append_vals(left_out, &(LeftOut){i, ech_result_count_turned_away(result, i), TRUE},
                          1);
    else if (study->points[i].standing != ECH_SERVED)
      g_array_append_vals(left_out, &(LeftOut){i, ech_places_get(demand, i)->weight}, 1);
  g_array_sort(left_out, compare_weights);
  return ech_places_get_cell_km(demand) > 0 ? sum_by_town(demand, study, left_out) : left_out;
}

static void add_left_out(EchPdf *pdf, const EchAccessStudy *study) {
  const EchPlaces *demand = ech_problem_get_places(pdf->problem, ECH_ROLE_DEMAND);
  g_autoptr(GArray) left_out = list_left_out(ech_scene_get_result(pdf->scene), demand, study);
  if (left_out->len == 0 && !has_radii(pdf))
    return;
  ech_pages_heading(&pdf->pages, _("Who is left out"), 100);
  if (left_out->len == 0) {
    g_autofree char *skipped = ech_describe_skipped(pdf->problem);
    ech_pages_paragraph(
        &pdf->pages,
        skipped ? _("The plan covers every place that could be read, but some rows were skipped.")
                : _("Nobody: the plan covers every place."));
    return;
  }
  add_statuses(pdf, study);

  gboolean two_services = !ech_pdf_is_supply(pdf) && ech_problem_get_n_levels(pdf->problem) == 2;
  gboolean alike = ech_counts_places(pdf->problem);
  const char *first_title = left_out->len <= MAX_LISTED_PLACES ? _("Places left out")
                            : alike                            ? _("Some places left out")
                                                               : _("Largest places left out");
  EchPageTable table = {
      &pdf->pages,
      {{first_title, 3.2},
       {_("Service"), 4.2},
       {name_weight(pdf), alike ? 0 : 1.5, ECH_ALIGN_RIGHT},
       {two_services ? _("To basic service") : _("To nearest"), 1.5, ECH_ALIGN_RIGHT},
       {_("To advanced service"), two_services ? 1.7 : 0, ECH_ALIGN_RIGHT}}};
  for (guint i = 0; i < MIN(left_out->len, MAX_LISTED_PLACES); i++) {
    const LeftOut *place = &g_array_index(left_out, LeftOut, i);
    const EchAccess *access = &study->points[place->point];
    ech_page_table_add(
        &table,
        (EchPageRow){{g_strdup(ech_label_place(demand, place->point)),
                      place->is_turned_away
                          ? g_strdup(ech_turned_away_title(pdf->problem))
                          : ech_service_status_describe(pdf->problem, access->standing),
                      ech_format_people(pdf->problem, place->weight),
                      ech_pdf_format_distance(pdf, pdf->problem, access->distance),
                      ech_pdf_format_distance(pdf, pdf->problem, access->advanced_distance)}});
  }
  ech_page_table_end(&table);
}

/* For people, for places that count alike, and for supply. */
static const struct {
  const char *heading, *text;
} spread_wordings[] = {
    {N_("How far people travel"),
     N_("Counting everyone, covered or not, the way to a facility is %s on average. Half of the "
        "people are within %s and nine in ten within %s; the longest way is %s.")},
    {N_("How far it is to a facility"),
     N_("Counting every place, covered or not, the way to a facility is %s on average. Half of the "
        "places are within %s and nine in ten within %s; the longest way is %s.")},
    {N_("The last leg"), N_("The last leg is %s on average. Half of the demand is within %s of its "
                            "supplier and nine tenths within %s; the longest leg is %s.")},
};

static void add_spread(EchPdf *pdf, const EchSpread *spread) {
  if (spread->n_bins == 0)
    return;
  guint wording = ech_pdf_is_supply(pdf) ? 2 : ech_counts_places(pdf->problem) ? 1 : 0;
  ech_pages_heading(&pdf->pages, _(spread_wordings[wording].heading), ECH_CHART_HEIGHT + 40);
  g_autofree char *mean = ech_pdf_format_distance(pdf, pdf->problem, spread->mean);
  g_autofree char *median = ech_pdf_format_distance(pdf, pdf->problem, spread->median);
  g_autofree char *most = ech_pdf_format_distance(pdf, pdf->problem, spread->ninth_decile);
  g_autofree char *longest = ech_pdf_format_distance(pdf, pdf->problem, spread->longest);
  g_autofree char *text =
      g_strdup_printf(_(spread_wordings[wording].text), mean, median, most, longest);
  ech_pages_paragraph(&pdf->pages, text);

  EchSpreadChart histogram;
  ech_spread_chart_init(&histogram, spread, ech_problem_get_unit(pdf->problem),
                        pdf->options.picture.miles, name_weight(pdf));
  ech_pages_chart(&pdf->pages, &histogram.chart);
}

/* Where everybody is covered, the trips tell the zones apart. */
static void add_zone_trips(EchPdf *pdf, const EchAccessStudy *study) {
  EchPageTable table = {&pdf->pages,
                        {{_("Zone, longest trips first"), 3.4},
                         {name_weight(pdf), 1.8, ECH_ALIGN_RIGHT},
                         {_("Mean trip"), 1.8, ECH_ALIGN_RIGHT},
                         {"", 5}},
                        MIN(study->n_zones, MAX_LISTED_ZONES)};
  for (guint i = 0; i < table.length; i++) {
    const EchZone *zone = &study->zones[i];
    ech_page_table_add(
        &table, (EchPageRow){{g_strdup(*zone->name ? zone->name : _("No zone")),
                              ech_format_people(pdf->problem, zone->total),
                              ech_pdf_format_distance(pdf, pdf->problem, study->zone_trips[i])}});
    ech_page_table_draw_bar(&table, 3, fmax(study->zone_trips[i], 0), study->zone_trips[0],
                            pdf->pages.palette->lacks_basic);
  }
  ech_page_table_end(&table);
}

static void add_zone_cover(EchPdf *pdf, const EchAccessStudy *study) {

  EchPageTable table = {&pdf->pages,
                        {{_("Zone, worst served first"), 3.4},
                         {name_weight(pdf), 1.8, ECH_ALIGN_RIGHT},
                         {_("Left out"), 1.8, ECH_ALIGN_RIGHT},
                         {_("Mean trip"), 1.5, ECH_ALIGN_RIGHT},
                         {_("Served"), 1.5, ECH_ALIGN_RIGHT},
                         {"", 3.5}}};
  table.length = MIN(study->n_zones, MAX_LISTED_ZONES);
  for (guint i = 0; i < table.length; i++) {
    const EchZone *zone = &study->zones[i];
    ech_page_table_add(
        &table, (EchPageRow){{g_strdup(*zone->name ? zone->name : _("No zone")),
                              ech_format_people(pdf->problem, zone->total),
                              ech_format_people(pdf->problem, zone->total - zone->served),
                              ech_pdf_format_distance(pdf, pdf->problem, study->zone_trips[i]),
                              format_share_of(zone->served, zone->total)}});
    ech_page_table_draw_bar(&table, 5, zone->served, zone->total, pdf->pages.palette->covered);
  }
  ech_page_table_end(&table);
}

static void add_zones(EchPdf *pdf, const EchAccessStudy *study) {
  gboolean covers_all = study->by_standing[ECH_SERVED] >= study->total;
  if (study->n_zones == 0 || (covers_all && ech_pdf_is_supply(pdf)))
    return;
  ech_pages_heading(&pdf->pages, _("Zone by zone"), 80);
  (covers_all ? add_zone_trips : add_zone_cover)(pdf, study);
  if (study->n_zones > MAX_LISTED_ZONES) {
    g_autofree char *text = g_strdup_printf(_("These are the %d worst served of %u zones."),
                                            MAX_LISTED_ZONES, study->n_zones);
    ech_pages_note(&pdf->pages, text);
  }
}

void ech_pdf_add_access(EchPdf *pdf) {
  g_autoptr(EchAccessStudy) study = ech_access_study_new(pdf->problem, pdf->plan);
  add_left_out(pdf, study);
  add_spread(pdf, &study->spread);
  add_zones(pdf, study);
}
