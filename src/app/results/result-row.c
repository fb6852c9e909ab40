#include "app/results/result-row.h"

#include "app/resources.h"
#include "app/widgets/level-widgets.h"
#include "app/widgets/widgets.h"
#include "wording/capacity.h"

#include <glib/gi18n-lib.h>

/* A label that may wrap is shaped many times over, and a drag changes hundreds of rows at once. */
#define MOST_UNWRAPPED_CHARS 22

struct _EchResultRow {
  GtkBox parent_instance;
  GtkWidget *icon;
  GtkLabel *title, *subtitle, *value;
  GtkWidget *gauge;
  EchFacilityResult shown; /* its fullness alone */
};

G_DEFINE_FINAL_TYPE(EchResultRow, ech_result_row, GTK_TYPE_BOX)

static void draw_gauge(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data) {
  const EchFacilityResult *shown = &ECH_RESULT_ROW(data)->shown;
  const EchPalette *palette = ech_current_palette();
  ech_rounded_rectangle(cr, 0, 0, width, height, height);
  cairo_clip(cr);
  ech_set_colour(cr, ech_colour_fade(palette->ink, 0.15));
  cairo_paint(cr);
  cairo_rectangle(cr, 0, 0, width * fmax(shown->fullness, 0), height);
  ech_set_colour(cr, ech_facility_is_full(shown) ? palette->no_room : palette->accent);
  cairo_fill(cr);
}

/* Returns it in words, or NULL. */
static char *show_gauge(EchResultRow *self, double fullness) {
  self->shown.fullness = fullness;
  gtk_widget_set_visible(self->gauge, !isnan(fullness));
  if (isnan(fullness))
    return NULL;
  g_autofree char *share = ech_format_fullness(&self->shown);
  char *text = g_strdup_printf("%s: %s", _("Capacity used"), share);
  gtk_widget_set_tooltip_text(self->gauge, text);
  gtk_widget_queue_draw(self->gauge);
  return text;
}

GtkWidget *ech_result_row_new(EchSession *session) {
  EchResultRow *self = g_object_new(ECH_TYPE_RESULT_ROW, NULL);
  self->icon = ech_level_icon_new(session, 0);
  gtk_box_prepend(GTK_BOX(self), self->icon);
  return GTK_WIDGET(self);
}

void ech_result_row_show(EchResultRow *self, guint level, const char *title, const char *subtitle,
                         const char *value, double fullness) {
  ech_level_icon_set_level(self->icon, level);
  gtk_widget_set_visible(self->icon, level > 0);
  ech_show_text(self->title, title);
  gboolean wraps = title && g_utf8_strlen(title, -1) > MOST_UNWRAPPED_CHARS;
  gtk_label_set_wrap(self->title, wraps);
  gtk_label_set_lines(self->title, wraps ? 2 : -1);
  ech_show_text(self->subtitle, subtitle);
  ech_show_text(self->value, value);
  g_autofree char *used = show_gauge(self, fullness);
  g_autofree char *name = g_strjoin(": ", title, value ? value : subtitle, used, NULL);
  if (gtk_widget_get_parent(GTK_WIDGET(self)))
    ech_set_accessible_name(gtk_widget_get_parent(GTK_WIDGET(self)), name);
}

static void ech_result_row_class_init(EchResultRowClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  gtk_widget_class_set_template_from_resource(widget_class, ECH_UI_PATH "result-row.ui");
  gtk_widget_class_bind_template_child(widget_class, EchResultRow, title);
  gtk_widget_class_bind_template_child(widget_class, EchResultRow, subtitle);
  gtk_widget_class_bind_template_child(widget_class, EchResultRow, value);
  gtk_widget_class_bind_template_child(widget_class, EchResultRow, gauge);
}

static void ech_result_row_init(EchResultRow *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self->gauge), draw_gauge, self, NULL);
  ech_redraw_with_style(self->gauge);
  ech_spell_out_when_cut(GTK_WIDGET(self->title));
  ech_spell_out_when_cut(GTK_WIDGET(self->subtitle));
}
