#include "model/wording.h"

#include <glib/gi18n-lib.h>
#include <locale.h>
#include <math.h>

#define NO_BREAK_SPACE "\u00a0"

double ech_round_step(double limit) {
  double power = pow(10, floor(log10(limit)));
  return power * (limit >= 5 * power ? 5 : limit >= 2 * power ? 2 : 1);
}

char *ech_format_number(double value, int decimals) {
  if (!isfinite(value))
    return g_strdup("—");
  char format[16], digits[DBL_MAX_10_EXP + 32];
  g_snprintf(format, sizeof format, "%%.%df", CLAMP(decimals, 0, 20));
  g_ascii_formatd(digits, sizeof digits, format, fabs(value));

  /* The C locale groups nothing, but large figures are unreadable that way. */
  const struct lconv *locale = localeconv();
  const char *mark = locale->thousands_sep;
  if (!*mark || !g_utf8_validate(mark, -1, NULL))
    mark = *locale->decimal_point == '.' ? "," : NO_BREAK_SPACE;

  GString *text = g_string_new(value < 0 && strpbrk(digits, "123456789") ? "−" : "");
  gsize whole = strcspn(digits, ".");
  for (gsize i = 0; i < whole; i++) {
    if (i > 0 && (whole - i) % 3 == 0)
      g_string_append(text, mark);
    g_string_append_c(text, digits[i]);
  }
  if (digits[whole])
    g_string_append_printf(text, "%s%s", locale->decimal_point, digits + whole + 1);
  return g_string_free(text, FALSE);
}

/* Drops the decimals that would only be zeros. */
static char *format_trimmed(double value, int decimals) {
  while (decimals > 0 && fmod(round(value * pow(10, decimals)), 10) == 0)
    decimals--;
  return ech_format_number(value, decimals);
}

char *ech_format_amount(double value) { return format_trimmed(value, fabs(value) < 10000 ? 2 : 0); }

/* Fills a translated pattern with a figure, which it takes, and keeps the two on one line. */
static char *with_unit(const char *pattern, char *figure) {
  g_autofree char *taken = figure;
  GString *text = g_string_new(pattern);
  g_string_replace(text, " ", NO_BREAK_SPACE, 0);
  g_string_replace(text, "%s", taken, 1);
  return g_string_free(text, FALSE);
}

char *ech_format_compact(double value) {
  double size = fabs(value);
  if (size < 10000 || !isfinite(size))
    return format_trimmed(value, size < 100 ? 1 : 0);
  if (size < 999500)
    /* Translators: thousands. */
    return with_unit(_("%s k"), ech_format_number(value / 1e3, 0));
  if (size < 999.5e6)
    /* Translators: millions. */
    return with_unit(_("%s M"), ech_format_number(value / 1e6, size < 99.95e6 ? 1 : 0));
  /* Translators: thousands of millions. */
  return with_unit(_("%s bn"), ech_format_number(value / 1e9, 1));
}

static char *format_percent(double percent, int decimals) {
  g_autofree char *figure = ech_format_number(percent, decimals);
  return g_strconcat(figure, NO_BREAK_SPACE "%", NULL);
}

char *ech_format_share(double share) {
  if (share == 0 || fabs(share - 1) < 1e-12)
    return format_percent(100 * share, 0);
  return format_percent(share < 1 ? MIN(100 * share, 99.9) : 100 * share, 1);
}

char *ech_format_distance(double distance, EchUnit unit, gboolean miles) {
  if (unit == ECH_UNIT_PLAIN || !isfinite(distance))
    return ech_format_amount(distance);
  if (unit == ECH_UNIT_MINUTES)
    return with_unit(_("%s min"), format_trimmed(distance, distance < 100 ? 1 : 0));
  if (!miles && distance > 0 && distance < 0.9995)
    return with_unit(_("%s m"), ech_format_number(1000 * distance, 0));
  double shown = miles ? distance / ECH_KM_PER_MILE : distance;
  return with_unit(miles ? _("%s mi") : _("%s km"),
                   format_trimmed(shown, shown < 1 ? 2 : shown < 100));
}

char *ech_describe_proof(const EchPlan *plan) {
  double percent = 100 * ech_plan_gap(plan);
  if (ech_plan_get_outcome(plan)->optimal)
    return g_strdup(_("Optimal: proved the best possible"));
  if (isnan(percent))
    return g_strdup(_("No proof of how good it is"));
  /* Rounded up, as the sentence is a guarantee. */
  int decimals = percent < 0.1 ? 2 : 1;
  double step = pow(10, -decimals);
  g_autofree char *gap = format_percent(step * MAX(1, ceil(percent / step - 1e-9)), decimals);
  return g_strdup_printf(_("Within %s of the best possible"), gap);
}

char *ech_describe_distances(const EchProblem *problem) {
  const EchCostTable *costs = ech_problem_get_costs(problem);
  if (!costs)
    return g_strdup(ech_problem_get_space(problem) == ECH_SPACE_GLOBE
                        ? _("Straight lines on the globe")
                        : _("Straight lines on a plane"));
  const EchCostOrigin *origin = ech_cost_table_get_origin(costs);
  if (origin->source != ECH_COSTS_ROADS) {
    g_autofree char *name = origin->path ? g_filename_display_basename(origin->path) : NULL;
    return name ? g_strdup_printf(_("Costs from “%s”"), name) : g_strdup(_("Costs from a table"));
  }
  gboolean outward = origin->direction == ECH_TRAVEL_FROM_SITE;
  if (origin->unit == ECH_UNIT_MINUTES)
    return g_strdup(outward ? _("Minutes by road from the site")
                            : _("Minutes by road to the site"));
  return g_strdup(outward ? _("Distance by road from the site")
                          : _("Distance by road to the site"));
}

gboolean ech_counts_places(const EchProblem *problem) {
  const EchPlaces *demand = ech_problem_get_places(problem, ECH_ROLE_DEMAND);
  for (guint i = 0; i < ech_places_get_count(demand); i++)
    if (ech_places_get(demand, i)->weight != 1)
      return FALSE;
  return ech_places_get_count(demand) > 0;
}

const char *ech_weight_title(const EchProblem *problem, EchWeightTitle title) {
  static const struct {
    const char *people, *places, *goods;
  } titles[ECH_N_WEIGHT_TITLES] = {
      [ECH_WEIGHT_PLAIN] = {N_("People"), N_("Places"), N_("Demand")},
      [ECH_WEIGHT_IN_ALL] = {N_("People in all"), N_("Places in all"), N_("Demand")},
      [ECH_WEIGHT_COVERED] = {N_("People covered"), N_("Places covered"), N_("Supplied")},
      [ECH_WEIGHT_SERVED] = {N_("People served"), N_("Places served"), N_("Throughput")},
      [ECH_WEIGHT_GAINED] = {N_("People gained"), N_("Places gained"), N_("Demand gained")},
      [ECH_WEIGHT_LOST] = {N_("People lost"), N_("Places lost"), N_("Demand lost")},
  };
  if (ech_problem_get_kind(problem) == ECH_PROBLEM_SUPPLY)
    return _(titles[title].goods);
  return _(ech_counts_places(problem) ? titles[title].places : titles[title].people);
}
