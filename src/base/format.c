#include "base/format.h"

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

char *ech_format_weight(double value) { return format_trimmed(value, fabs(value) < 100 ? 2 : 0); }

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

char *ech_format_percent(double percent, int decimals) {
  g_autofree char *figure = ech_format_number(percent, decimals);
  return g_strconcat(figure, NO_BREAK_SPACE "%", NULL);
}

char *ech_format_share(double share) {
  if (share == 0 || fabs(share - 1) < 1e-12)
    return ech_format_percent(100 * share, 0);
  return ech_format_percent(share < 1 ? MIN(100 * share, 99.9) : 100 * share, 1);
}

/* Longer times, as of those who walk, read better in hours. */
#define MOST_MINUTES 300

char *ech_format_distance(double distance, EchUnit unit, gboolean miles) {
  if (unit == ECH_UNIT_PLAIN || !isfinite(distance))
    return ech_format_amount(distance);
  if (unit == ECH_UNIT_MINUTES && distance > MOST_MINUTES)
    return with_unit(_("%s h"), format_trimmed(distance / 60, distance < 6000));
  if (unit == ECH_UNIT_MINUTES)
    return with_unit(_("%s min"), format_trimmed(distance, distance < 100 ? 1 : 0));
  if (!miles && distance > 0 && distance < 0.9995)
    return with_unit(_("%s m"), ech_format_number(1000 * distance, 0));
  double shown = miles ? distance / ECH_KM_PER_MILE : distance;
  return with_unit(miles ? _("%s mi") : _("%s km"),
                   format_trimmed(shown, shown < 1 ? 2 : shown < 100));
}
