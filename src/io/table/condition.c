#include "io/table/condition.h"

#include "base/errors.h"
#include "io/table/cells/numbers.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* Each comes before any that it starts with. */
static const char *const signs[] = {
    [ECH_KEEP_EQUAL] = "=",     [ECH_KEEP_OTHER] = "!=", [ECH_KEEP_AT_MOST] = "<=",
    [ECH_KEEP_AT_LEAST] = ">=", [ECH_KEEP_BELOW] = "<",  [ECH_KEEP_ABOVE] = ">",
};

EchCondition *ech_condition_new(guint column, const char *value) {
  EchCondition *condition = g_atomic_rc_box_new0(EchCondition);
  condition->column = (int)column;
  condition->comparison = value ? ECH_KEEP_EQUAL : ECH_KEEP_ALL;
  condition->text = value ? g_utf8_make_valid(value, -1) : NULL;
  condition->values = g_strdupv((char *[]){condition->text, NULL});
  return condition;
}

static EchComparison find_comparison(const char *text, const char **sign) {
  for (*sign = text; **sign; (*sign)++)
    for (EchComparison comparison = ECH_KEEP_EQUAL; comparison <= ECH_KEEP_ABOVE; comparison++)
      if (g_str_has_prefix(*sign, signs[comparison]))
        return comparison;
  return ECH_KEEP_ALL;
}

EchCondition *ech_condition_parse(const char *text, GError **error) {
  g_autofree char *valid = g_strstrip(g_utf8_make_valid(text, -1));
  const char *sign = NULL;
  EchComparison comparison = find_comparison(valid, &sign);
  g_autofree char *rest = comparison == ECH_KEEP_ALL || sign == valid
                              ? NULL
                              : g_strstrip(g_strdup(sign + strlen(signs[comparison])));
  double limit = 0;
  if (!rest || (comparison >= ECH_KEEP_AT_MOST && !ech_parse_number(rest, '.', &limit))) {
    ech_fail(error, ECH_ERROR_INPUT,
             _("“%s” does not choose rows. Write COLUMN=VALUE, COLUMN=VALUE|VALUE, COLUMN!=VALUE, "
               "or a comparison with a number, as in beds>=20."),
             valid);
    return NULL;
  }
  EchCondition *condition = g_atomic_rc_box_new0(EchCondition);
  *condition = (EchCondition){g_strstrip(g_strndup(valid, sign - valid)),
                              -1,
                              comparison,
                              *rest ? g_strsplit(rest, "|", -1) : g_strdupv((char *[]){rest, NULL}),
                              limit,
                              g_strdup(comparison == ECH_KEEP_EQUAL ? rest : sign)};
  for (GStrv value = condition->values; *value; value++)
    g_strstrip(*value);
  if (comparison == ECH_KEEP_EQUAL && g_str_equal(rest, "*"))
    condition->comparison = ECH_KEEP_ALL;
  return condition;
}

EchCondition *ech_condition_ref(const EchCondition *condition) {
  return g_atomic_rc_box_acquire((EchCondition *)condition);
}

static void clear_condition(gpointer data) {
  EchCondition *condition = data;
  g_free(condition->column_name);
  g_strfreev(condition->values);
  g_free(condition->text);
}

void ech_condition_unref(EchCondition *condition) {
  g_atomic_rc_box_release_full(condition, clear_condition);
}

static char *dup_comparable(const char *text) {
  g_autofree char *folded = g_utf8_casefold(text, -1);
  return g_utf8_normalize(folded, -1, G_NORMALIZE_ALL);
}

gboolean ech_cell_equals(const char *cell, const char *value) {
  double own = 0, wanted = 0;
  if (g_str_equal(cell, value))
    return TRUE;
  if (ech_parse_number(cell, '.', &own) && ech_parse_number(value, '.', &wanted))
    /* Long codes that differ can round to one number. */
    return own == wanted && own < 1e15;
  g_autofree char *left = dup_comparable(cell), *right = dup_comparable(value);
  return g_str_equal(left, right);
}

gboolean ech_condition_holds(const EchCondition *condition, const char *cell, char decimal_mark) {
  EchComparison comparison = condition->comparison;
  if (comparison == ECH_KEEP_ALL)
    return TRUE;
  if (comparison < ECH_KEEP_AT_MOST) {
    gboolean is_listed = FALSE;
    for (GStrv value = condition->values; *value && !is_listed; value++)
      is_listed = ech_cell_equals(cell, *value);
    return is_listed == (comparison == ECH_KEEP_EQUAL);
  }
  double number = 0;
  if (!ech_parse_number(cell, decimal_mark, &number))
    return FALSE;
  if (number == condition->limit)
    return comparison == ECH_KEEP_AT_MOST || comparison == ECH_KEEP_AT_LEAST;
  return (number < condition->limit) ==
         (comparison == ECH_KEEP_AT_MOST || comparison == ECH_KEEP_BELOW);
}
