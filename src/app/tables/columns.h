/* What the tables show of each place. */
#pragma once

#include "app/map/place-text.h"
#include "edit/edits.h"

typedef struct {
  const EchFacts *facts;
  EchRole role;
  guint index;
} EchPlaceRow;

typedef struct EchPlaceColumn EchPlaceColumn;

struct EchPlaceColumn {
  const char
      *title; /* untranslated; NULL for a column that holds a detail, and so can be typed in */
  EchDetail detail;
  int width; /* 0 for as wide as the ids */
  gboolean stretches;
  gboolean has_menu; /* changed through the context menu */
  gboolean (*applies)(const EchFacts *facts, EchRole role);
  /* One of these two gives the value. A number is not finite in an empty cell. */
  char *(*dup_text)(EchPlaceRow row);
  double (*get_number)(EchPlaceRow row);
  char *(*format)(EchPlaceRow row, double number); /* NULL for an amount */
};

#define ECH_N_COLUMNS 14

const EchPlaceColumn *ech_column_get(guint index);
const char *ech_column_get_title(const EchPlaceColumn *column, const EchFacts *facts);
gboolean ech_column_applies(const EchPlaceColumn *column, const EchFacts *facts, EchRole role);
char *ech_column_dup_text(const EchPlaceColumn *column, EchPlaceRow row);

/* Sorts place indices (guint), keeping the order of equals. Empty numbers come last. */
void ech_column_sort(const EchPlaceColumn *column, const EchFacts *facts, EchRole role,
                     gboolean descending, GArray *indices);
/* Whether the place's id, name, zone, status or result has the text, ignoring case and accents. */
gboolean ech_row_matches(EchPlaceRow row, const char *text);
