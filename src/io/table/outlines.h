/* The outlines of a table's polygons, on their way into its places. */
#pragma once

#include "io/table/reading.h"
#include "model/space/outline.h"

/* The outline in longitude and latitude, or as it is on a plane. NULL for one that leaves the map
 * or goes round a pole. */
EchOutline *ech_frame_convert_outline(const EchFrame *frame, const EchOutline *outline);
