/* The places are sorted from south to north, so that a side of a polygon meets only those beside
 * it, and a long coast costs no more than a short one. */
#include "model/space/locate.h"

#include "model/space/outline.h"

typedef struct {
  EchPoint at;
  guint place;
  gboolean inside;
} Spot;

static int compare_spots(gconstpointer a, gconstpointer b) {
  double left = ((const Spot *)a)->at.y, right = ((const Spot *)b)->at.y;
  return (left > right) - (left < right);
}

/* The first that is not south of y. */
static guint find_first(const GArray *spots, double y) {
  guint low = 0, high = spots->len;
  while (low < high) {
    guint middle = low + (high - low) / 2;
    if (g_array_index(spots, Spot, middle).at.y < y)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

static void cross_side(GArray *spots, EchPoint low, EchPoint high) {
  for (guint i = find_first(spots, low.y); i < spots->len; i++) {
    Spot *spot = &g_array_index(spots, Spot, i);
    if (spot->at.y >= high.y)
      return;
    spot->inside ^= spot->at.x < low.x + (spot->at.y - low.y) / (high.y - low.y) * (high.x - low.x);
  }
}

static void gather(const GArray *spots, const EchBox *box, gboolean on_globe, GArray *near) {
  g_array_set_size(near, 0);
  for (guint i = find_first(spots, box->south); i < spots->len; i++) {
    Spot spot = g_array_index(spots, Spot, i);
    if (spot.at.y > box->north)
      return;
    spot.at.x += on_globe && spot.at.x < box->west ? 360 : 0;
    if (spot.at.x >= box->west && spot.at.x <= box->east)
      g_array_append_val(near, spot);
  }
}

static void mark_inside(GArray *spots, const EchOutline *outline) {
  for (guint ring = 0, count; spots->len > 0 && ring < outline->n_rings; ring++) {
    const EchPoint *corners = ech_outline_get_ring(outline, ring, &count);
    for (guint i = 0, before = count - 1; i < count; before = i++) {
      gboolean rises = corners[before].y < corners[i].y;
      cross_side(spots, corners[rises ? before : i], corners[rises ? i : before]);
    }
  }
}

int *ech_places_locate(const EchPlaces *places, const EchPlaces *areas) {
  guint count = ech_places_get_count(places);
  int *found = g_new(int, count);
  g_autoptr(GArray) spots = g_array_sized_new(FALSE, FALSE, sizeof(Spot), count);
  g_autoptr(GArray) near = g_array_new(FALSE, FALSE, sizeof(Spot));
  for (guint i = 0; i < count; i++) {
    found[i] = -1;
    g_array_append_vals(spots, &(Spot){ech_places_get(places, i)->at, i}, 1);
  }
  g_array_sort(spots, compare_spots);
  for (guint area = ech_places_get_count(areas); area-- > 0;) {
    const EchOutline *outline = ech_places_get_outline(areas, area, ECH_OUTLINE_OWN);
    if (!outline)
      continue;
    gather(spots, &outline->box, ech_places_get_space(places) == ECH_SPACE_GLOBE, near);
    mark_inside(near, outline);
    for (guint i = 0; i < near->len; i++)
      if (g_array_index(near, Spot, i).inside)
        found[g_array_index(near, Spot, i).place] = (int)area;
  }
  return found;
}
