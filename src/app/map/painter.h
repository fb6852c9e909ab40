/* Turns the scene into pictures, away from the main thread. It keeps each stage of the last
 * picture, so a new selection redraws no demand, and a new plan no coastline. */
#pragma once

#include "app/session/session.h"
#include "render/scene.h"

/* How far the sheet reaches past each edge of the view, so that a pan has something to show. */
#define ECH_MAP_SHEET_MARGIN 192

/* Counted references. It paints one sheet at a time. */
typedef struct EchPainter EchPainter;

/* The first problem fixes the projection of a plane. */
EchPainter *ech_painter_new(const EchProblem *first);
void ech_painter_unref(EchPainter *painter);

/* An order for a picture, and then the picture. */
typedef struct {
  EchPainter *painter;
  EchProblem *problem;
  EchPlan *plan;
  EchRoads *roads;
  GArray *selected[2];
  char *tile_credit; /* set when tiles lie under the sheet */
  GArray *covers;    /* of EchRect: where the view is hidden, so that no name goes there */
  gboolean dark, miles, hides_legend;
  EchShading shading;
  EchView view; /* without the margin */
  int scale_factor;
  gboolean software; /* the window is drawn by cairo */

  GskRenderNode *map;       /* of the view and its margin */
  GskRenderNode *furniture; /* the legend and scale, of the view alone */
  EchRect legend;
} EchMapSheet;

/* Notes what the session and settings hold now; for the main thread. */
EchMapSheet *ech_map_sheet_new(EchPainter *painter, EchSession *session, const EchView *view,
                               GtkWidget *widget, const char *tile_credit);
/* Fills in the pictures; for any thread. */
void ech_map_sheet_paint(EchMapSheet *sheet);
void ech_map_sheet_free(EchMapSheet *sheet);
