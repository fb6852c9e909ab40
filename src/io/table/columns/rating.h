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
