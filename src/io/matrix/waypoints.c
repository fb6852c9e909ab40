#include "io/matrix/waypoints.h"

#include <math.h>

#define KM_PER_DEGREE (ECH_EARTH_RADIUS_KM * G_PI / 180)
/* How much a waypoint's distance from its place may differ from what the answer says. */
#define MAX_MISFIT_KM 1.0
/* Routers measure on other globes than ours. */
#define GLOBE_ERROR 0.005
/* The order of the request stands wherever it fits this well. */
#define ROUNDING_KM 0.02
/* The same where the answer does not say how far it moved a point. */
#define USUAL_MOVE_KM 0.2

static double misfit(const Waypoint *waypoint, EchPoint place) {
  double km = ech_distance(ECH_SPACE_GLOBE, waypoint->at, place);
  if (isnan(waypoint->moved_km))
    return km;
  return MAX(fabs(km - waypoint->moved_km) - GLOBE_ERROR * waypoint->moved_km, 0);
}

static int compare_latitudes(gconstpointer a, gconstpointer b) {
  const Waypoint *first = *(Waypoint *const *)a, *second = *(Waypoint *const *)b;
  return (first->at.y > second->at.y) - (first->at.y < second->at.y);
}

/* The waypoints by latitude, and how far in degrees any can be from its place. */
typedef struct {
  GPtrArray *sorted;
  double reach;
} Strip;

static const Waypoint *find_best(const Strip *strip, EchPoint place) {
  const Waypoint *const *sorted = (const Waypoint *const *)strip->sorted->pdata;
  guint low = 0, high = strip->sorted->len;
  while (low < high) {
    guint middle = low + (high - low) / 2;
    if (sorted[middle]->at.y < place.y - strip->reach)
      low = middle + 1;
    else
      high = middle;
  }
  const Waypoint *best = NULL;
  double least = MAX_MISFIT_KM;
  for (; low < strip->sorted->len && sorted[low]->at.y <= place.y + strip->reach; low++) {
    double km = misfit(sorted[low], place);
    if (km < least) {
      least = km;
      best = sorted[low];
    }
  }
  return best;
}

/* Where all the others are in order, a place that the router moved far without saying so still has
 * its own waypoint. */
static void fill_in_order(int *found, guint count, guint *n_found) {
  for (guint i = 0; i < count; i++)
    if (found[i] >= 0 && found[i] != (int)i)
      return;
  if (2 * *n_found < count)
    return;
  for (guint i = 0; i < count; i++)
    found[i] = (int)i;
  *n_found = count;
}

int *ech_waypoints_match(const GArray *waypoints, const EchPlaces *places, guint *n_found) {
  Waypoint *all = (Waypoint *)waypoints->data;
  g_autoptr(GPtrArray) sorted = g_ptr_array_new();
  double farthest = 0;
  for (guint i = 0; i < waypoints->len; i++) {
    g_ptr_array_add(sorted, &all[i]);
    farthest = fmax(farthest, all[i].moved_km);
  }
  g_ptr_array_sort(sorted, compare_latitudes);
  Strip strip = {sorted, (farthest + MAX_MISFIT_KM) / KM_PER_DEGREE};

  guint count = ech_places_get_count(places);
  int *found = g_new(int, count + 1);
  *n_found = 0;
  for (guint i = 0; i < count; i++) {
    EchPoint at = ech_places_get(places, i)->at;
    const Waypoint *own = count == waypoints->len ? &all[i] : NULL;
    gboolean is_own =
        own && misfit(own, at) <= (isnan(own->moved_km) ? USUAL_MOVE_KM : ROUNDING_KM);
    const Waypoint *best = is_own ? own : find_best(&strip, at);
    found[i] = best ? (int)(best - all) : -1;
    *n_found += best != NULL;
  }
  if (count == waypoints->len)
    fill_in_order(found, count, n_found);
  return found;
}
