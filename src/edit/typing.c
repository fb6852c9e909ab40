/* The fields of a place as a planner types them. */
#include "base/errors.h"
#include "edit/edits.h"

#include <glib/gi18n-lib.h>
#include <locale.h>
#include <math.h>

char *ech_edit_dup_field(const EchPlaces *places, guint index, EchField field) {
  const EchPlaceField *about = ech_place_field_get(field);
  if (about->type == ECH_VALUE_TEXT)
    return g_strdup(ech_place_get_text(ech_places_get(places, index), about));
  double value = ech_places_get_number(places, index, field);
  return isnan(value) ? g_strdup("") : g_strdup_printf("%.15g", value);
}

/* Takes the thousands marks out of an amount, where they stand between groups of three. */
static char *without_grouping(const char *text) {
  const struct lconv *locale = localeconv();
  const char *mark = g_str_equal(locale->decimal_point, ",") ? "." : ",";
  g_autofree char *pattern = g_strdup_printf("(?<=\\d)[%s\\h'’](?=\\d{3}(?!\\d))", mark);
  g_autoptr(GRegex) regex = g_regex_new(pattern, 0, 0, NULL);
  return g_regex_replace_literal(regex, text, -1, 0, "", 0, NULL);
}

static gboolean parse_number(const EchPlaceField *field, EchSpace space, const char *text,
                             double *value, GError **error) {
  *value = field->standard;
  if (!*text && isnan(field->standard))
    return TRUE;
  g_autofree char *plain =
      field->type == ECH_VALUE_AMOUNT ? without_grouping(text) : g_strdup(text);
  char *end;
  *value = g_strtod(plain, &end);
  if (end == plain || *end || !isfinite(*value))
    return ech_fail(error, ECH_ERROR_INPUT, _("“%s” is not a number."), text);
  g_autofree char *fault = ech_place_field_dup_fault(field, space, *value);
  return fault ? ech_fail(error, ECH_ERROR_INPUT, "%s", fault) : TRUE;
}

gboolean ech_edit_set_field(EchProblem *problem, EchRole role, guint index, EchField field,
                            const char *text, GError **error) {
  const EchPlaceField *about = ech_place_field_get(field);
  g_autoptr(EchPlaces) places = ech_places_copy(ech_problem_get_places(problem, role));
  g_autofree char *old = ech_edit_dup_field(places, index, field);
  g_autofree char *typed = g_strstrip(g_strdup(text));
  /* The old text is rounded, so reading it back could shift the value. */
  if (g_str_equal(old, typed))
    return TRUE;

  double value;
  if (about->type == ECH_VALUE_TEXT) {
    EchPlace place = *ech_places_get(places, index);
    ech_place_set_text(&place, about, typed);
    ech_places_set(places, index, &place);
  } else if (parse_number(about, ech_problem_get_space(problem), typed, &value, error)) {
    ech_places_set_number(places, index, field, value);
  } else {
    return FALSE;
  }
  ech_problem_set_places(problem, role, places);
  return TRUE;
}
