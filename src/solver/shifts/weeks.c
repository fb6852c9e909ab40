#include "solver/shifts/weeks.h"

#include <math.h>

guint ech_week_list_slots(const EchRostering *rostering, EchWeek week, guint slots[ECH_DAYS]) {
  guint count = 0;
  for (guint day = 0; day < ECH_DAYS; day++)
    if (ech_week_get(week, day) != ECH_DAY_OFF)
      slots[count++] = day * rostering->n_shifts + ech_week_get(week, day);
  return count;
}

static gboolean leaves_rest(int eve, int shift) { return shift == ECH_DAY_OFF || shift >= eve; }

gboolean ech_week_is_lawful(const EchRostering *rostering, const EchOffer *offer, EchWeek week) {
  guint days = 0, nights = 0;
  for (guint day = 0; day < ECH_DAYS; day++) {
    int shift = ech_week_get(week, day);
    if (shift == ECH_DAY_OFF)
      continue;
    if (!offer->works[day * rostering->n_shifts + shift] ||
        !leaves_rest(ech_week_get(week, (day + ECH_DAYS - 1) % ECH_DAYS), shift))
      return FALSE;
    days++;
    nights += rostering->is_night[shift];
  }
  return days <= offer->days && nights <= rostering->max_nights;
}

double ech_week_get_premium(const EchRostering *rostering, const EchOffer *offer, EchWeek week) {
  guint slots[ECH_DAYS];
  double premium = 0;
  for (guint i = ech_week_list_slots(rostering, week, slots); i-- > 0;)
    premium += offer->premiums[slots[i]];
  return premium;
}

typedef struct {
  double value;
  EchWeek week;
} Path;

/* By days worked, nights worked and the last day's shift + 1: the best way to get there. */
typedef Path Layer[ECH_DAYS + 1][ECH_DAYS + 1][ECH_MAX_SHIFTS + 1];

typedef struct {
  const EchRostering *rostering;
  const EchOffer *offer;
  const double *values;
  guint max_nights; /* 0 when the days are the tighter limit, so that nights need no counting */
} Search;

static void clear_layer(const Search *search, Layer layer) {
  for (guint days = 0; days <= search->offer->days; days++)
    for (guint nights = 0; nights <= search->max_nights; nights++)
      for (guint last = 0; last <= search->rostering->n_shifts; last++)
        layer[days][nights][last] = (Path){-INFINITY, 0};
}

static gboolean is_worth_working(const Search *search, guint day, guint shift) {
  guint slot = day * search->rostering->n_shifts + shift;
  return search->offer->works[slot] && search->values[slot] > 0;
}

static guint count_night(const Search *search, guint shift) {
  return search->max_nights > 0 && search->rostering->is_night[shift];
}

/* A shift may follow a day off or any shift up to its own, so a running best serves for all. */
static void extend(const Search *search, guint day, guint days, guint nights, const Path *from,
                   Layer to) {
  guint n_shifts = search->rostering->n_shifts;
  Path best = from[0];
  for (guint shift = 0; shift < n_shifts; shift++) {
    if (from[shift + 1].value > best.value)
      best = from[shift + 1];
    guint then = nights + count_night(search, shift);
    if (days < search->offer->days && then <= search->max_nights &&
        is_worth_working(search, day, shift))
      to[days + 1][then][shift + 1] = (Path){best.value + search->values[day * n_shifts + shift],
                                             ech_week_with(best.week, day, (int)shift)};
  }
  to[days][nights][0] = best;
}

/* The week is a circle, so Monday is settled first and Sunday checked against it. */
static void search_from(const Search *search, int monday, Path *best) {
  Layer layers[2];
  clear_layer(search, layers[0]);
  if (monday == ECH_DAY_OFF)
    layers[0][0][0][0].value = 0;
  else
    layers[0][1][count_night(search, monday)][monday + 1] =
        (Path){search->values[monday], ech_week_with(0, 0, monday)};
  for (guint day = 1; day < ECH_DAYS; day++) {
    clear_layer(search, layers[day % 2]);
    for (guint days = 0; days <= MIN(day, search->offer->days); days++)
      for (guint nights = 0; nights <= MIN(days, search->max_nights); nights++)
        extend(search, day, days, nights, layers[(day - 1) % 2][days][nights], layers[day % 2]);
  }
  for (guint days = 0; days <= search->offer->days; days++)
    for (guint nights = 0; nights <= search->max_nights; nights++)
      for (int sunday = ECH_DAY_OFF; sunday < (int)search->rostering->n_shifts; sunday++) {
        const Path *path = &layers[(ECH_DAYS - 1) % 2][days][nights][sunday + 1];
        if (leaves_rest(sunday, monday) && path->value > best->value)
          *best = *path;
      }
}

double ech_week_find_best(const EchRostering *rostering, const EchOffer *offer,
                          const double *values, EchWeek *week) {
  Search search = {rostering, offer, values,
                   rostering->max_nights < offer->days ? rostering->max_nights : 0};
  Path best = {0, 0};
  search_from(&search, ECH_DAY_OFF, &best);
  for (guint monday = 0; monday < rostering->n_shifts; monday++)
    if (is_worth_working(&search, 0, monday))
      search_from(&search, (int)monday, &best);
  if (week != NULL)
    *week = best.week;
  return best.value;
}

static gboolean can_grow_freely(const EchRostering *rostering, const EchOffer *offer,
                                const gboolean *wanted, EchWeek week) {
  for (guint slot = 0; slot < rostering->n_slots; slot++) {
    guint day = slot / rostering->n_shifts;
    if (ech_week_get(week, day) == ECH_DAY_OFF && wanted[slot] && offer->premiums[slot] == 0 &&
        ech_week_is_lawful(rostering, offer,
                           ech_week_with(week, day, (int)(slot % rostering->n_shifts))))
      return TRUE;
  }
  return FALSE;
}

/* Counts on like an odometer whose fastest wheel is Monday, over lawful weeks alone; 0 after the
 * last. */
static EchWeek next_week(const EchRostering *rostering, const EchOffer *offer,
                         const gboolean *wanted, EchWeek week) {
  for (guint day = 0; day < ECH_DAYS; day++) {
    for (int shift = ech_week_get(week, day) + 1; shift < (int)rostering->n_shifts; shift++)
      if (wanted[day * rostering->n_shifts + shift] &&
          ech_week_is_lawful(rostering, offer, ech_week_with(week, day, shift)))
        return ech_week_with(week, day, shift);
    week = ech_week_with(week, day, ECH_DAY_OFF);
  }
  return 0;
}

gboolean ech_weeks_list(const EchRostering *rostering, const EchOffer *offer,
                        const gboolean *wanted, GArray *weeks, guint most) {
  for (EchWeek week = next_week(rostering, offer, wanted, 0); week != 0 && weeks->len <= most;
       week = next_week(rostering, offer, wanted, week))
    if (!can_grow_freely(rostering, offer, wanted, week))
      g_array_append_val(weeks, week);
  return weeks->len <= most;
}
