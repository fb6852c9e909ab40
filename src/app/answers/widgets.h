/* Small pieces that the answers' pages share. */
#pragma once

#include "app/answers/page.h"
#include "render/scene.h"

/* A wrapping label of plain text; the style class may be NULL. */
GtkWidget *ech_text_new(const char *text, const char *style);
/* Takes the text. */
void ech_text_take(GtkWidget *label, char *text);
GtkWidget *ech_row_of(GtkWidget *first, ...) G_GNUC_NULL_TERMINATED;
/* Calls clicked(view). */
GtkWidget *ech_button_new(gpointer view, const char *label, GCallback clicked);
/* Replaces a drop-down's choices and keeps its position, unless nothing has changed. */
void ech_set_choices(GtkWidget *drop_down, const char *const *choices);

/* Fits the scene, which may be NULL, into a card. */
void ech_draw_answer_map(EchScene *scene, const EchAnswer *answer, cairo_t *cr, int width,
                         int height, EchLayers layers);

/* Selects the site of one of the answer's facilities, if it is still there. */
void ech_select_facility(const EchPageView *view, guint facility);
gboolean ech_facility_is_selected(const EchPageView *view, guint facility);
