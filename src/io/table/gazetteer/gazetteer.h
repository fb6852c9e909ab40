/* Sources that make a table of places from a map. They need the input's request, and no bytes. */
#pragma once

#include "io/table/sources/source.h"

/* The settlements, homes or facilities of an OpenStreetMap file. */
EchSourceOpener ech_open_extract;
/* The built-in towns of the country that the input names. */
EchSourceOpener ech_open_country;
