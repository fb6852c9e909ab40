/* What a picture says below its map: what the figures leave out, the goal, and each limit with its
 * price. */
#pragma once

#include "render/draw/palette.h"

#include <echelon/project.h>

typedef struct {
  char *warning; /* skipped rows, and why nobody is covered */
  char *remarks;
} EchPictureNotes;

/* Either text may be empty. Pricing the limits may take solves. */
EchPictureNotes ech_picture_notes_gather(const EchProject *project, gboolean miles);
void ech_picture_notes_clear(EchPictureNotes *notes);

static inline gboolean ech_picture_has_notes(const EchPictureNotes *notes) {
  return *notes->warning || *notes->remarks;
}

/* Draws them up from the bottom of a picture, in at most a third of it, and returns their height.
 */
double ech_picture_notes_draw(const EchPictureNotes *notes, cairo_t *cr, double width,
                              double height, const EchPalette *palette);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(EchPictureNotes, ech_picture_notes_clear)
