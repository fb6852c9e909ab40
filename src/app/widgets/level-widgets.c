#include "app/widgets/level-widgets.h"

#include "app/settings.h"
#include "app/widgets/fields.h"
#include "app/widgets/widgets.h"
#include "render/draw/symbols.h"

#include <glib/gi18n-lib.h>

#define ICON_SIZE 18
#define LEVEL_KEY "ech-level"
#define SESSION_KEY "ech-session"
#define SHOWN_KEY "ech-shown"

static guint level_of(gpointer widget) {
  return GPOINTER_TO_UINT(g_object_get_data(widget, LEVEL_KEY));
}

static void draw_icon(GtkDrawingArea *icon, cairo_t *cr, int width, int height, gpointer session) {
  const EchProblem *problem = ech_session_get_problem(session);
  if (level_of(icon) > 0 && level_of(icon) <= ech_problem_get_n_levels(problem))
    ech_symbol_draw_icon(cr, problem, level_of(icon), ICON_SIZE, ech_settings_is_dark());
}

void ech_level_icon_set_level(GtkWidget *icon, guint level) {
  g_object_set_data(G_OBJECT(icon), LEVEL_KEY, GUINT_TO_POINTER(level));
  gtk_widget_queue_draw(icon);
}

GtkWidget *ech_level_icon_new(EchSession *session, guint level) {
  GtkWidget *icon = g_object_new(GTK_TYPE_DRAWING_AREA, "content-width", ICON_SIZE,
                                 "content-height", ICON_SIZE, "valign", GTK_ALIGN_CENTER,
                                 "accessible-role", GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL);
  gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(icon), draw_icon, g_object_ref(session),
                                 g_object_unref);
  ech_level_icon_set_level(icon, level);
  ech_follow(session, "changed", gtk_widget_queue_draw, icon);
  ech_redraw_with_style(icon);
  return icon;
}

/* NULL when the problem has no such level. */
static const char *current_name(GtkEditable *entry) {
  const EchProblem *problem =
      ech_session_get_problem(g_object_get_data(G_OBJECT(entry), SESSION_KEY));
  return level_of(entry) <= ech_problem_get_n_levels(problem)
             ? ech_problem_get_level_name(problem, level_of(entry))
             : NULL;
}

static void write_name(GtkEditable *entry, const char *name) {
  g_object_set_data_full(G_OBJECT(entry), SHOWN_KEY, g_strdup(name), g_free);
  gtk_editable_set_text(entry, name);
}

/* What is being typed must outlast a live plan, so only a different name is written. */
static void show_name(GtkEditable *entry) {
  const char *name = current_name(entry);
  if (name && g_strcmp0(name, g_object_get_data(G_OBJECT(entry), SHOWN_KEY)) != 0)
    write_name(entry, name);
}

static void take_name(GtkEditable *entry) {
  g_autofree char *name = g_strstrip(g_strdup(gtk_editable_get_text(entry)));
  if (!current_name(entry) || g_strcmp0(name, g_object_get_data(G_OBJECT(entry), SHOWN_KEY)) == 0)
    return;
  EchSession *session = g_object_get_data(G_OBJECT(entry), SESSION_KEY);
  g_autoptr(EchProblem) problem = ech_problem_copy(ech_session_get_problem(session));
  ech_problem_set_level_name(problem, ech_problem_get_kind(problem), level_of(entry),
                             *name ? name : NULL);
  ech_session_commit_problem(session, problem, _("Rename a level"));
  write_name(entry, current_name(entry));
}

GtkWidget *ech_level_name_new(EchSession *session, guint level) {
  GtkWidget *entry =
      g_object_new(GTK_TYPE_ENTRY, "has-frame", FALSE, "width-chars", 4, "max-width-chars", 4,
                   "hexpand", TRUE, "tooltip-text", _("Click to rename"), NULL);
  g_autofree char *name = g_strdup_printf(_("Name of level %u"), level);
  ech_set_accessible_name(entry, name);
  gtk_widget_add_css_class(entry, "level-name");
  g_object_set_data(G_OBJECT(entry), LEVEL_KEY, GUINT_TO_POINTER(level));
  g_object_set_data_full(G_OBJECT(entry), SESSION_KEY, g_object_ref(session), g_object_unref);
  show_name(GTK_EDITABLE(entry));
  ech_entry_on_done(entry, G_CALLBACK(take_name), entry);
  ech_follow(session, "changed", show_name, entry);

  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 2);
  gtk_box_append(GTK_BOX(box), ech_level_icon_new(session, level));
  gtk_box_append(GTK_BOX(box), entry);
  return box;
}

static void show_if_level_exists(GtkWidget *widget, EchSession *session) {
  guint level = level_of(widget);
  ech_show_controls(widget, level <= ech_problem_get_n_levels(ech_session_get_problem(session)));
}

GtkWidget *ech_show_with_level(GtkWidget *widget, EchSession *session, guint level) {
  g_object_set_data(G_OBJECT(widget), LEVEL_KEY, GUINT_TO_POINTER(level));
  show_if_level_exists(widget, session);
  ech_follow(session, "changed", show_if_level_exists, widget);
  return widget;
}

static void show_label(GtkLabel *label, EchSession *session) {
  const EchProblem *problem = ech_session_get_problem(session);
  if (level_of(label) <= ech_problem_get_n_levels(problem))
    gtk_label_set_text(label, ech_problem_get_level_name(problem, level_of(label)));
}

GtkWidget *ech_level_label_new(EchSession *session, guint level) {
  GtkWidget *label = ech_field_label_new("");
  g_object_set_data(G_OBJECT(label), LEVEL_KEY, GUINT_TO_POINTER(level));
  show_label(GTK_LABEL(label), session);
  ech_follow(session, "changed", show_label, label);
  return label;
}
