/* Picks a field's column as the free one that rates best. */
#pragma once

#include "io/table/reading.h"

/* How well a column suits a field; 0 rules it out. */
typedef double (*EchRateFunc)(const EchReading *reading, guint column, EchTerm term);

/* By the header alone. */
double ech_rate_any(const EchReading *reading, guint column, EchTerm term);
/* By the header, among columns of numbers. */
double ech_rate_amount(const EchReading *reading, guint column, EchTerm term);

int ech_reading_find_best(const EchReading *reading, EchRateFunc rate, EchTerm term,
                          double *rating);
double ech_reading_rate_best(const EchReading *reading, EchRateFunc rate, EchTerm term);
/* Leaves a column that the user gave alone. */
void ech_reading_choose(EchReading *reading, EchField field, EchRateFunc rate, EchTerm term);

/* The columns of places, each in its own file. */

double ech_rate_weight(const EchReading *reading, guint column, EchTerm term);
void ech_reading_choose_weight(EchReading *reading);
/* The name and the id. */
void ech_reading_choose_labels(EchReading *reading);
void ech_reading_choose_zone(EchReading *reading);
/* Tries for them the columns that no other field has taken. */
void ech_reading_finish_labels(EchReading *reading);
/* The status, the level and the fixed cost. */
void ech_reading_choose_site_columns(EchReading *reading);
