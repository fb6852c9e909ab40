/* The built-in files of data/map, as data/README.md describes them. */
#pragma once

#include <echelon/places.h>

/* The bytes belong to the program, and last as long. */
const guint8 *ech_map_data_get(const char *name, const guint8 **end);

/* A zigzag varint. */
int ech_map_data_read_number(const guint8 **cursor);

/* Sees each line of a file, in Web Mercator from 0 to 1. */
typedef void (*EchMapLineFunc)(const EchPoint *points, guint count, gpointer data);
void ech_map_data_read_lines(const char *name, EchMapLineFunc take, gpointer data);
