/* The parts of the small forms that pop up over the map and the tables. */
#pragma once

#include <echelon/problem.h>
#include <gtk/gtk.h>

/* Shows a popover once, at a point of a parent that has a layout manager, and then drops it. */
void ech_pop_up(GtkWidget *popover, GtkWidget *parent, EchPoint at);
void ech_pop_up_menu(GMenu *menu, GtkWidget *parent, EchPoint at);

/* A popover that holds a heading and then rows. */
GtkWidget *ech_form_new(const char *heading);
void ech_form_add_row(GtkWidget *form, const char *title, GtkWidget *control);
/* Adds the default button, which calls apply(data). */
void ech_form_finish(GtkWidget *form, const char *verb, GCallback apply, gpointer data);
void ech_form_show_error(GtkWidget *form, const char *message);

/* Radio buttons: a drop-down inside a popover stops GTK 4.8 from closing that popover. */
GtkWidget *ech_choice_new(const char *const *labels, guint count, guint chosen);
/* Level 0 comes first, under the name `any`. */
GtkWidget *ech_level_choice_new(const EchProblem *problem, const char *any, guint chosen);
/* G_MAXUINT while nothing is chosen. */
guint ech_choice_get(GtkWidget *choice);

/* For tooltips and screen readers. */
void ech_name_control(GtkWidget *control, const char *name);
