#include "app/map-support.h"

#include "app/map/map-view.h"

#include <math.h>

GtkWidget *map_new_small(EchSession *session) {
  GtkWidget *view = ech_map_view_new(session);
  g_object_set(view, "margin-end", 340, "margin-bottom", 240, NULL);
  return view;
}

EchMapCanvas *map_get_canvas(Desk *desk) {
  return ECH_MAP_CANVAS(harness_find_type(desk->window, ECH_TYPE_MAP_CANVAS));
}

void map_await_picture(Desk *desk) { WAIT_UNTIL(ech_map_canvas_is_current(map_get_canvas(desk))); }

void map_open_towns(Desk *desk) {
  towns_open(desk);
  map_await_picture(desk);
  gtk_widget_grab_focus(GTK_WIDGET(harness_find_type(desk->window, ECH_TYPE_MAP_VIEW)));
}

EchPoint map_locate(Desk *desk, EchRole role, guint index) {
  return ech_map_canvas_locate(map_get_canvas(desk), role, index);
}

void map_click(Desk *desk, EchPoint at, int button) {
  harness_click_at(map_get_canvas(desk), at.x, at.y, button);
}

EchPoint beside(EchPoint pixel, double right, double down) {
  return (EchPoint){pixel.x + right, pixel.y + down};
}

gboolean is_near(EchPoint a, EchPoint b) { return hypot(a.x - b.x, a.y - b.y) < 2.5; }
