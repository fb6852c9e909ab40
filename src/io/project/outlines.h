/* The outlines of a table of places, in a project file. */
#pragma once

#include "io/project/record.h"

#include <echelon/places.h>

void ech_write_outlines(GVariantBuilder *record, const EchPlaces *places);
void ech_read_outlines(EchRecord *record, EchPlaces *places);
