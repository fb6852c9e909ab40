/* Small helpers for the widgets of any part of the window. */
#pragma once

#include "render/draw/palette.h"

#include <adwaita.h>

void ech_set_accessible_name(gpointer widget, const char *name);
/* Leaves the mouse wheel to the panel, so that scrolling past a control never changes it. */
void ech_ignore_wheel(GtkWidget *control);
/* Gives a label that may end in an ellipsis its whole text as a tooltip, whenever it does. */
void ech_spell_out_when_cut(GtkWidget *label);

/* gtk_widget_set_visible() for a widget that may hold the focus. GTK 4.8 never frees one that is
 * hidden with the focus in it, if another is before the next frame. */
void ech_show_controls(gpointer widget, gboolean visible);
/* Hides the label for NULL. */
void ech_show_text(GtkLabel *label, const char *text);

/* Light or dark, as the window is. */
const EchPalette *ech_current_palette(void);
void ech_redraw_with_style(GtkWidget *widget);
/* A picture with a name for screen readers, redrawn when the style changes. */
GtkWidget *ech_drawing_new(const char *name, int height, GtkDrawingAreaDrawFunc draw, gpointer data,
                           GDestroyNotify release);
