/* Notices positions that could be read, but are unlikely to be right. It changes none. */
#include "base/format.h"
#include "io/table/inhabited.h"
#include "io/table/reading.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <stdlib.h>

#define CHECKED_PLACES 500
/* With fewer places than this, none can be said to stray from the rest. */
#define LEAST_CROWD 8
#define LEAST_COMPANY 4
#define NAMED_STRAYS 5
#define KM_PER_DEGREE 111.2

static gboolean is_near(const EchBox *area, double margin, EchPoint point) {
  return point.x > area->west - margin && point.x < area->east + margin &&
         point.y > area->south - margin && point.y < area->north + margin;
}

/* The middle four fifths of the places, each way. */
static EchBox find_central_box(const EchPlaces *places) {
  double x[CHECKED_PLACES], y[CHECKED_PLACES];
  guint total = ech_places_get_count(places), count = 0;
  for (guint i = 0; i < total; i += total / CHECKED_PLACES + 1, count++) {
    x[count] = ech_places_get(places, i)->at.x;
    y[count] = ech_places_get(places, i)->at.y;
  }
  qsort(x, count, sizeof *x, ech_compare_numbers);
  qsort(y, count, sizeof *y, ech_compare_numbers);
  guint low = count / 10 + 1, high = count - 1 - low;
  return (EchBox){x[low], y[low], x[high], y[high]};
}

/* A few rows that were typed swapped, or with the wrong sign. Returns how many. */
static guint note_slips(EchReading *reading, const EchPlaces *places, const EchBox *extent) {
  if (ech_places_get_count(places) < LEAST_CROWD)
    return 0;
  EchBox centre = find_central_box(places);
  double near = fmax(centre.east - centre.west, centre.north - centre.south) / 2 + 0.2;
  if (is_near(&centre, 4 * near + 1, (EchPoint){extent->west, extent->south}) &&
      is_near(&centre, 4 * near + 1, (EchPoint){extent->east, extent->north}))
    return 0;
  const EchPlace *first = NULL;
  guint count = 0;
  for (guint i = 0; i < ech_places_get_count(places); i++) {
    EchPoint at = ech_places_get(places, i)->at;
    if (!is_near(&centre, 4 * near + 1, at) &&
        (is_near(&centre, near, (EchPoint){at.y, at.x}) ||
         is_near(&centre, near, (EchPoint){-at.x, at.y}) ||
         is_near(&centre, near, (EchPoint){at.x, -at.y})) &&
        count++ == 0)
      first = ech_places_get(places, i);
  }
  if (!first)
    return 0;
  g_autofree char *label = ech_quote_cell(ech_place_get_label(first));
  ech_reading_note(reading,
                   _("Some places lie far from the rest, but would not with latitude and longitude "
                     "swapped or a sign changed (%u in all, first “%s”)."),
                   count, label);
  return count;
}

/* The median each way. Longitudes are measured from one place's, so 180° is no edge. */
static EchPoint find_middle(const EchPoint *points, guint count) {
  double x[CHECKED_PLACES], y[CHECKED_PLACES], origin = points[count / 2].x;
  for (guint i = 0; i < count; i++) {
    x[i] = remainder(points[i].x - origin, 360);
    y[i] = points[i].y;
  }
  qsort(x, count, sizeof *x, ech_compare_numbers);
  qsort(y, count, sizeof *y, ech_compare_numbers);
  return (EchPoint){remainder(origin + x[count / 2], 360), y[count / 2]};
}

/* How far from the middle a place must lie to be a stray: out of all scale with the region that
 * holds most places, or on another continent. A country's islands are neither. */
static double find_stray_distance(const EchPlaces *places, EchPoint *middle) {
  EchPoint points[CHECKED_PLACES] = {0};
  double distances[CHECKED_PLACES];
  guint total = ech_places_get_count(places), count = 0;
  for (guint i = 0; i < total; i += total / CHECKED_PLACES + 1)
    points[count++] = ech_places_get(places, i)->at;
  *middle = find_middle(points, count);
  for (guint i = 0; i < count; i++)
    distances[i] = ech_distance(ECH_SPACE_GLOBE, *middle, points[i]);
  qsort(distances, count, sizeof *distances, ech_compare_numbers);
  double region = distances[(count - 1) * 4 / 5];
  return fmin(fmax(15 * region, 150), fmax(4 * region, 2500));
}

/* As when a geocoder found a namesake abroad, or fell back on the middle of a country. */
static void note_strays(EchReading *reading, const EchPlaces *places, const EchBox *extent,
                        guint n_slips) {
  if (ech_places_get_count(places) < LEAST_COMPANY)
    return;
  EchPoint middle;
  double limit = find_stray_distance(places, &middle), farthest = 0;
  double most_degrees = fmax(middle.x - extent->west, extent->east - middle.x) +
                        fmax(middle.y - extent->south, extent->north - middle.y);
  if (most_degrees * KM_PER_DEGREE < limit)
    return;
  const char *labels[NAMED_STRAYS];
  guint count = 0;
  for (guint i = 0; i < ech_places_get_count(places); i++) {
    const EchPlace *place = ech_places_get(places, i);
    if ((fabs(place->at.x - middle.x) + fabs(place->at.y - middle.y)) * KM_PER_DEGREE < limit)
      continue;
    double distance = ech_distance(ECH_SPACE_GLOBE, middle, place->at);
    if (distance <= limit)
      continue;
    if (count < NAMED_STRAYS)
      labels[count] = ech_place_get_label(place);
    count++;
    farthest = fmax(farthest, distance);
  }
  if (count <= n_slips)
    return;
  g_autofree char *list = ech_quote_list(labels, count, NAMED_STRAYS);
  g_autofree char *distance = ech_format_number(round(farthest / 10) * 10, 0);
  ech_reading_note(
      reading,
      count == 1
          ? _("%s lies %s km from the middle of the other places. Check its position.")
          : _("%s lie up to %s km from the middle of the other places. Check their positions."),
      list, distance);
}

void ech_reading_check_frame(EchReading *reading, const EchBox *extent) {
  const EchFrame *frame = &reading->frame;
  const EchPlaces *places = reading->import->places;
  if (frame->space != ECH_SPACE_GLOBE || reading->options->has_sure_positions)
    return;
  EchBox area = {-180, -90, 180, 90};
  if (!frame->in_degrees && !frame->gis->get_area(frame->projection, &area))
    return;
  guint count = ech_places_get_count(places), checked = 0, outside = 0;
  guint as_read = 0, swapped = 0, mirrored = 0;
  for (guint i = 0; i < count; i += count / CHECKED_PLACES + 1, checked++) {
    EchPoint at = ech_places_get(places, i)->at;
    /* A northern UTM zone is often used across the equator too. */
    gboolean is_in_zone = area.south == 0 && ech_is_inhabited(at) &&
                          is_near(&(EchBox){area.west, -90, area.east, 90}, 0, at);
    outside += !is_near(&area, 4, at) && !is_in_zone;
    as_read += ech_is_inhabited(at);
    swapped += ech_is_inhabited((EchPoint){at.y, at.x});
    mirrored += at.x > 0 && ech_is_inhabited((EchPoint){-at.x, at.y});
  }
  if (2 * outside > checked)
    ech_reading_note(reading,
                     _("The places lie outside the region that “%s” is meant for. The coordinate "
                       "system may be wrong, or the columns swapped."),
                     reading->import->crs);
  else if (frame->in_degrees && 2 * as_read < checked && 5 * swapped > 4 * checked)
    ech_reading_note(reading,
                     _("Latitude and longitude look swapped: as read, most places lie at sea or "
                       "far from any town, but swapped they would not."));
  else if (frame->in_degrees && 2 * as_read < checked && 5 * mirrored > 4 * checked)
    ech_reading_note(reading,
                     _("The longitudes may lack their minus signs: as read, most places lie at sea "
                       "or far from any town, but in the west they would not."));
  else
    note_strays(reading, places, extent,
                frame->in_degrees ? note_slips(reading, places, extent) : 0);
}
