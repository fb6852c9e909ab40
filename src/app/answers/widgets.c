#include "app/answers/widgets.h"

#include "app/settings.h"

GtkWidget *ech_text_new(const char *text, const char *style) {
  GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "wrap", TRUE, "wrap-mode",
                                  PANGO_WRAP_WORD_CHAR, "xalign", 0.0F, "hexpand", TRUE, NULL);
  if (style)
    gtk_widget_add_css_class(label, style);
  return label;
}

void ech_text_take(GtkWidget *label, char *text) {
  gtk_label_set_text(GTK_LABEL(label), text);
  g_free(text);
}

GtkWidget *ech_row_of(GtkWidget *first, ...) {
  GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
  va_list widgets;
  va_start(widgets, first);
  for (GtkWidget *widget = first; widget; widget = va_arg(widgets, GtkWidget *)) {
    gtk_widget_set_valign(widget, GTK_ALIGN_CENTER);
    gtk_box_append(GTK_BOX(row), widget);
  }
  va_end(widgets);
  return row;
}

GtkWidget *ech_button_new(gpointer view, const char *label, GCallback clicked) {
  GtkWidget *button = gtk_button_new_with_label(label);
  ech_page_connect(view, button, "clicked", clicked);
  return button;
}

void ech_set_choices(GtkWidget *drop_down, const char *const *choices) {
  GtkStringList *list = GTK_STRING_LIST(gtk_drop_down_get_model(GTK_DROP_DOWN(drop_down)));
  guint before = g_list_model_get_n_items(G_LIST_MODEL(list)),
        after = g_strv_length((char **)choices);
  guint selected = gtk_drop_down_get_selected(GTK_DROP_DOWN(drop_down));
  gboolean same = before == after;
  for (guint i = 0; same && i < after; i++)
    same = g_str_equal(gtk_string_list_get_string(list, i), choices[i]);
  if (same)
    return;
  gtk_string_list_splice(list, 0, before, choices);
  gtk_drop_down_set_selected(GTK_DROP_DOWN(drop_down), selected < after ? selected : 0);
}

void ech_draw_answer_map(EchScene *scene, const EchAnswer *answer, cairo_t *cr, int width,
                         int height, EchLayers layers) {
  if (!scene)
    return;
  ech_scene_set_style(scene, &(EchSceneStyle){ech_settings_is_dark(), answer->miles});
  EchView fitted = ech_scene_fit(scene, width, height);
  ech_rounded_rectangle(cr, 0, 0, width, height, 10);
  cairo_clip(cr);
  ech_scene_draw(scene, cr, &fitted, layers);
}

static const EchPlace *get_site(const EchAnswer *answer, guint facility) {
  guint count;
  return ech_places_get(ech_problem_get_places(answer->problem, ECH_ROLE_SITES),
                        ech_plan_get_facilities(answer->plan, &count)[facility].site);
}

/* The session's problem may be newer than the answer's. */
static int find_site(const EchPageView *view, guint facility) {
  return ech_places_find(
      ech_problem_get_places(ech_session_get_problem(view->session), ECH_ROLE_SITES),
      get_site(view->answer, facility)->id);
}

gboolean ech_facility_is_selected(const EchPageView *view, guint facility) {
  int site = find_site(view, facility);
  return site >= 0 &&
         gtk_bitset_contains(ech_session_get_selection(view->session, ECH_ROLE_SITES), site);
}

void ech_select_facility(const EchPageView *view, guint facility) {
  int site = find_site(view, facility);
  if (site < 0)
    return;
  g_autoptr(GtkBitset) sites = gtk_bitset_new_range(site, 1);
  ech_session_select(view->session, NULL, sites);
}
