/* What the files of the map view share. */
#pragma once

#include "app/map/drag.h"
#include "app/map/map-view.h"

/* A tool is a level, whose sites a click adds, or one of these. */
enum { ECH_TOOL_NONE = -3, ECH_TOOL_LASSO = -2, ECH_TOOL_BAND = -1, ECH_TOOL_DEMAND = 0 };

struct _EchMapView {
  GtkWidget parent;
  EchSession *session;
  ShumateMap *map;
  EchMapCanvas *canvas;
  EchDrag *drag;
  GtkWidget *hint, *crosshair;
  char *remark; /* the hint after a key, until the next input */
  int tool;
  gboolean moves_sites; /* a drag of an opened facility takes its site along */
  EchPoint menu_at;

  struct {
    enum { ECH_PRESS_NONE, ECH_PRESS_WAITING, ECH_PRESS_MOVING } state;
    EchPoint at;
    gboolean claimed; /* the map will not pan */
    GdkModifierType modifiers;
    int count;
  } press;
};

/* map-view.c */
gboolean ech_map_view_has_positions(EchMapView *self);
guint ech_map_view_count_places(EchMapView *self, EchRole role);
void ech_map_view_set_tool(EchMapView *self, int tool);
/* Takes the text, or NULL. */
void ech_map_view_remark(EchMapView *self, char *text);
/* Adds a site of a level or a demand point, and puts the tool down. */
void ech_map_view_add(EchMapView *self, guint level, EchPoint pixel);
void ech_map_view_show_menu(EchMapView *self, EchPoint pixel);
/* The editor of the selected place, or the menu when several are selected. */
void ech_map_view_edit(EchMapView *self, EchPoint pixel);

/* pointer.c, keys.c, search.c and toolbars.c */
void ech_map_view_add_pointer(EchMapView *self);
void ech_map_view_add_keys(EchMapView *self);
/* Brings the selected place into sight, and describes it. */
void ech_map_view_tell_selection(EchMapView *self);
GtkWidget *ech_map_search_new(EchMapView *view);
void ech_map_view_add_toolbars(EchMapView *self, GtkOverlay *overlay);
