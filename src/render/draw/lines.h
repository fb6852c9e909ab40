/* Many lines in the world, drawn only as far as a view can show them. */
#pragma once

#include "render/draw/canvas.h"

typedef struct EchLines EchLines;

EchLines *ech_lines_new(void);
void ech_lines_free(EchLines *lines);

/* Adds a point to the line being made. */
void ech_lines_extend(EchLines *lines, EchPoint world);
/* Ends that line. One of fewer than two points is dropped. */
void ech_lines_finish(EchLines *lines);
/* A whole line of longitudes and latitudes. */
void ech_lines_add_degrees(EchLines *lines, const EchPoint *points, guint count);

guint ech_lines_get_count(const EchLines *lines);
/* The sum of the lines' lengths, in the world. */
double ech_lines_get_length(const EchLines *lines);

void ech_lines_stroke(const EchLines *lines, EchCanvas *canvas, const EchPen *pen);
/* Treats the lines as the rings of polygons, whose holes run the other way round. */
void ech_lines_fill(const EchLines *lines, EchCanvas *canvas, EchColour colour);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchLines, ech_lines_free)
