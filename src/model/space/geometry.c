#include "model/space/geometry.h"

#define RADIANS (G_PI / 180)

EchVector ech_vector_of(EchSpace space, EchPoint point) {
  if (space != ECH_SPACE_GLOBE)
    return (EchVector){{point.x, point.y, 0}};
  double longitude = point.x * RADIANS, latitude = point.y * RADIANS;
  double from_axis = ECH_EARTH_RADIUS_KM * cos(latitude);
  return (EchVector){{from_axis * cos(longitude), from_axis * sin(longitude),
                      ECH_EARTH_RADIUS_KM * sin(latitude)}};
}

double ech_distance(EchSpace space, EchPoint a, EchPoint b) {
  EchVector from = ech_vector_of(space, a), to = ech_vector_of(space, b);
  return ech_distance_of_chord(space, ech_chord_squared(&from, &to));
}

EchPoint ech_travel(EchSpace space, EchPoint from, double bearing, double distance) {
  if (space != ECH_SPACE_GLOBE)
    return (EchPoint){from.x + distance * sin(bearing), from.y + distance * cos(bearing)};
  double arc = distance / ECH_EARTH_RADIUS_KM, start = from.y * RADIANS;
  double sine = sin(start) * cos(arc) + cos(start) * sin(arc) * cos(bearing);
  double turn = atan2(sin(bearing) * sin(arc) * cos(start), cos(arc) - sin(start) * sine);
  return (EchPoint){remainder(from.x + turn / RADIANS, 360), asin(CLAMP(sine, -1, 1)) / RADIANS};
}
