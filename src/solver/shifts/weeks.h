/* The weeks that one worker can work. A week stays lawful when a shift is taken out of it, so it is
 * enough to put at least as many on duty as there are jobs. */
#pragma once

#include "solver/shifts/rostering.h"

/* Four bits a day, Monday lowest: 0 for a day off, else the shift + 1. */
typedef guint32 EchWeek;
#define ECH_WEEK_BITS (4 * ECH_DAYS)
#define ECH_DAY_OFF (-1)

static inline int ech_week_get(EchWeek week, guint day) {
  return (int)(week >> (4 * day) & 15) - 1;
}

static inline EchWeek ech_week_with(EchWeek week, guint day, int shift) {
  return (week & ~(15U << (4 * day))) | (guint)(shift + 1) << (4 * day);
}

/* Fills in the slots that are worked, and returns how many. */
guint ech_week_list_slots(const EchRostering *rostering, EchWeek week, guint slots[ECH_DAYS]);
gboolean ech_week_is_lawful(const EchRostering *rostering, const EchOffer *offer, EchWeek week);
double ech_week_get_premium(const EchRostering *rostering, const EchOffer *offer, EchWeek week);

/* The lawful week whose slots have the greatest sum of values, and that sum. `week` may be NULL. */
double ech_week_find_best(const EchRostering *rostering, const EchOffer *offer,
                          const double *values, EchWeek *week);

/* Appends the lawful weeks in the wanted slots to which no shift could be added free of charge.
 * FALSE once the array holds more than `most`. */
gboolean ech_weeks_list(const EchRostering *rostering, const EchOffer *offer,
                        const gboolean *wanted, GArray *weeks, guint most);
