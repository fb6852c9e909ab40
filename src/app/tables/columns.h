/* What the tables show of each place. */
#pragma once

#include "app/map/place-text.h"
#include "edit/edits.h"

typedef struct {
  const EchPlanView *shown;
  EchRole role;
  guint index;
} EchPlaceRow;

typedef struct EchPlaceColumn EchPlaceColumn;

struct EchPlaceColumn {
  const EchPlaceField *field; /* NULL for a column of results */
  const char *title;          /* of such a column, untranslated */
  int width;                  /* 0 for as wide as the ids */
  gboolean stretches;
  gboolean has_menu; /* changed through the context menu */
  gboolean (*applies)(const EchPlanView *shown, EchRole role);
  /* At most one of these two gives the value, else the field does. A number is not finite in an
   * empty cell. */
  char *(*dup_text)(EchPlaceRow row);
  double (*get_number)(EchPlaceRow row);
  char *(*format)(EchPlaceRow row, double number); /* NULL for an amount */
};

/* Room for every field and the results; ech_columns_count() are in use. */
#define ECH_MAX_COLUMNS (ECH_N_FIELDS + 8)

int ech_columns_count(void);
const EchPlaceColumn *ech_column_get(guint index);
gboolean ech_column_is_typed(const EchPlaceColumn *column);
gboolean ech_column_holds_numbers(const EchPlaceColumn *column);
const char *ech_column_get_title(const EchPlaceColumn *column, const EchPlanView *shown);
gboolean ech_column_applies(const EchPlaceColumn *column, const EchPlanView *shown, EchRole role);
char *ech_column_dup_text(const EchPlaceColumn *column, EchPlaceRow row);

/* Sorts place indices (guint), keeping the order of equals. Empty numbers come last. */
void ech_column_sort(const EchPlaceColumn *column, const EchPlanView *shown, EchRole role,
                     gboolean descending, GArray *indices);
/* Whether the place's id, name, zone, status or result has the text, ignoring case and accents. */
gboolean ech_row_matches(EchPlaceRow row, const char *text);
