/* Statistics offices give a place a row for each year, sex or age. Read as they stand, such tables
 * count everybody several times. The columns that tell a place's rows apart are its dimensions. */
#pragma once

#include "io/table/reading.h"

#define ECH_MAX_DIMENSIONS 10
#define ECH_MAX_DIMENSION_VALUES 2000
/* The share of places by which a rule counts as the table's. */
#define ECH_USUAL_SHARE 0.8
#define ECH_UNUSUAL_SHARE 0.2

typedef struct {
  guint64 key;
  double weight; /* NAN when missing */
  guint line;
  guint spot; /* a hash of the position; 0 without one */
  guint16 values[ECH_MAX_DIMENSIONS];
} EchPartRow;

typedef struct {
  guint column;
  GHashTable *indices; /* by cell, from 1 */
  GPtrArray *values;
  gboolean overflows; /* it has too many values to be one */
} EchDimension;

typedef struct {
  EchReading *reading;
  EchSelection *selection;
  gboolean is_weighted;
  gboolean is_labelled; /* by more than a position, which unrelated rows can share */
  EchDimension dimensions[ECH_MAX_DIMENSIONS];
  guint n_dimensions;
  GArray *records; /* those still kept, with each place's together */
} EchBreakdown;

const guint8 *ech_breakdown_get_terms(const EchBreakdown *breakdown, guint column);
gboolean ech_breakdown_is_named_dimension(const EchBreakdown *breakdown, guint column);
gboolean ech_breakdown_has_named_dimension(const EchBreakdown *breakdown, EchTerm term);
gboolean ech_breakdown_could_be_dimension(const EchBreakdown *breakdown, guint column);

/* By place, then by the dimensions' values. */
int ech_part_rows_compare(gconstpointer a, gconstpointer b);

/* Reads the table again into records, and lets one of the two below decide on them. */
gboolean ech_breakdown_examine(EchBreakdown breakdown, void (*decide)(EchBreakdown *),
                               GError **error);
void ech_breakdown_settle(EchBreakdown *breakdown);
void ech_breakdown_settle_years_by_name(EchBreakdown *breakdown);
