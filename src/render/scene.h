/* The map of a problem and its plan, for the screen and for exports alike. A scene keeps what it
 * has worked out, and an update redoes only what changed. It belongs to one thread at a time. */
#pragma once

#include "model/result.h"
#include "model/shading.h"
#include "render/draw/palette.h"
#include "render/draw/view.h"

#include <echelon/score.h>
#include <echelon/streets.h>

/* From the bottom up. Any set of them can be drawn, so a widget can cache them apart. */
typedef enum {
  ECH_LAYER_BASE = 1 << 0,  /* opaque: land and water, or a plain grid; leave out over tiles */
  ECH_LAYER_ROADS = 1 << 1, /* the street map */
  ECH_LAYER_REACH = 1 << 2, /* rings, reach along roads, or supply paths */
  ECH_LAYER_DEMAND = 1 << 3,
  ECH_LAYER_SITES = 1 << 4,     /* candidates and facilities */
  ECH_LAYER_NAMES = 1 << 5,     /* of facilities and towns; leave out over tiles */
  ECH_LAYER_SELECTION = 1 << 6, /* with its rings or its lit supply chain */
  ECH_LAYER_LEGEND = 1 << 7,    /* bottom left */
  ECH_LAYER_SCALE = 1 << 8,     /* bottom right, with the credits */
  ECH_LAYER_ALL = (1 << 9) - 1,
} EchLayers;

typedef struct {
  gboolean dark, miles;
  const char *tile_credit; /* of tiles shown in place of the base map, or NULL */
  gboolean hides_legend;
} EchSceneStyle;

typedef struct EchScene EchScene;

EchScene *ech_scene_new(void);
void ech_scene_free(EchScene *scene);

/* Keeps references; the plan may be NULL. A plane keeps its projection through edits, so use a new
 * scene for another project. */
void ech_scene_update(EchScene *scene, const EchProblem *problem, const EchPlan *plan);
void ech_scene_set_style(EchScene *scene, const EchSceneStyle *style);
void ech_scene_set_shading(EchScene *scene, EchShading shading);
/* Marks areas that have no demand, by their outlines. May be NULL. */
void ech_scene_set_gaps(EchScene *scene, const EchPlaces *gaps);
/* Copies the table and refs its network; NULL for no roads. */
void ech_scene_set_streets(EchScene *scene, const EchStreets *streets);
/* For a view that reaches `margin` pixels past each edge of what is seen. Names then keep clear of
 * the legend and scale of the part that is seen, and of `covers`, which are in that part's pixels
 * and are copied. */
void ech_scene_set_frame(EchScene *scene, double margin, const EchRect *covers, guint n_covers);
/* Copies the indices. */
void ech_scene_select(EchScene *scene, EchRole role, const guint *indices, guint count);
/* Shows what opens, closes, gains and loses since this earlier plan. NULL ends the comparison. */
void ech_scene_compare_with(EchScene *scene, const EchProblem *problem, const EchPlan *plan);

/* Lent until the next update; NULL without a plan. */
const EchResult *ech_scene_get_result(EchScene *scene);

/* Rises whenever one of these layers would look different in the same view. */
guint64 ech_scene_get_revision(const EchScene *scene, EchLayers layers);
/* Fastest on an image surface, whose device scale is honoured. */
void ech_scene_draw(EchScene *scene, cairo_t *cr, const EchView *view, EchLayers layers);

/* In the view's pixels; empty where there is no legend. */
EchRect ech_legend_get_area(EchScene *scene, const EchView *view);
/* Whom the map must credit; may be empty. */
char *ech_scene_dup_credits(const EchScene *scene);

/* Converts between the data's coordinates and the world. */
const EchProjection *ech_scene_get_projection(const EchScene *scene);
/* Where a place is drawn in the world, also in the diagram of a problem with no positions. */
EchPoint ech_scene_locate(const EchScene *scene, EchRole role, guint index);
/* A view of this size that shows all the data, or the world when there is none. */
EchView ech_scene_fit(EchScene *scene, double width, double height);

typedef enum {
  ECH_HIT_NOTHING = 0,
  ECH_HIT_FACILITY = 1 << 0,
  ECH_HIT_SITE = 1 << 1,
  ECH_HIT_DEMAND = 1 << 2,
  ECH_HIT_RING = 1 << 3,
  ECH_HIT_ANY = (1 << 4) - 1,
} EchHitKind;

typedef enum { ECH_RING_R1, ECH_RING_T1, ECH_RING_R2, ECH_N_RINGS } EchRing;

typedef struct {
  EchHitKind kind;
  guint index; /* of the demand point, or of the site, also for a facility or a ring */
  guint level; /* of a facility, or of a ring's facility */
  EchRing ring;
} EchHit;

/* What lies under a pixel, of the kinds asked for, preferring them in the order above. Sites that
 * are only the demand points are found as demand, unless demand is not asked for. */
EchHit ech_scene_hit(EchScene *scene, const EchView *view, EchPoint pixel, EchHitKind kinds);
/* The indices (guint) of the places inside a rectangle of pixels. */
GArray *ech_scene_find_inside(const EchScene *scene, const EchView *view, EchRole role,
                              EchRect pixels);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchScene, ech_scene_free)
