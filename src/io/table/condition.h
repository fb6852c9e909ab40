/* A test of one column's cells, as the user gives it. */
#pragma once

#include <glib.h>

typedef enum {
  ECH_KEEP_ALL,
  ECH_KEEP_EQUAL,
  ECH_KEEP_OTHER,
  ECH_KEEP_AT_MOST,
  ECH_KEEP_AT_LEAST,
  ECH_KEEP_BELOW,
  ECH_KEEP_ABOVE,
} EchComparison;

/* It never changes, so copies of options share it. */
typedef struct {
  char *column_name; /* NULL when the column is given by its index */
  int column;
  EchComparison comparison;
  GStrv values;
  double limit;
  char *text; /* what follows the column, without a leading "=" */
} EchCondition;

/* NULL keeps all values. */
EchCondition *ech_condition_new(guint column, const char *value);
EchCondition *ech_condition_parse(const char *text, GError **error);
EchCondition *ech_condition_ref(const EchCondition *condition);
void ech_condition_unref(EchCondition *condition);

/* Text is compared in any case, and numbers by their value. */
gboolean ech_cell_equals(const char *cell, const char *value);
gboolean ech_condition_holds(const EchCondition *condition, const char *cell, char decimal_mark);
