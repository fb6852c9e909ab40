/* The selected rows of one table of places. */
#pragma once

#include <echelon/places.h>
#include <gtk/gtk.h>

typedef struct {
  GtkBitset *rows;
  EchPlaces *places; /* the table that the rows count in */
} EchSelection;

void ech_selection_init(EchSelection *selection, const EchPlaces *places);
void ech_selection_clear(EchSelection *selection);

/* Both return whether the rows changed. NULL selects nothing. */
gboolean ech_selection_set(EchSelection *selection, const GtkBitset *rows);
/* Moves to an edited table, keeping the same ids selected. */
gboolean ech_selection_follow(EchSelection *selection, const EchPlaces *places);
