/* What the files of the scene share. */
#pragma once

#include "analysis/closures.h"
#include "render/draw/lines.h"
#include "render/scene.h"

#define ECH_N_LAYERS 9

/* A table of places, laid out in the world. */
typedef struct {
  EchPlaces *places;
  EchPoint *world;
  guint count;
} EchLayout;

/* What is worked out from a problem and its plan, at the first need. */
typedef struct {
  EchProblem *problem;
  EchPlan *plan; /* may be NULL */
  EchResult *result;
} EchScored;

typedef struct {
  guint *order;  /* the demand points, largest first, so that small dots stay on top */
  gint8 *growth; /* by demand point: size steps above a dot of the mean weight */
  double mean_weight, greatest_weight;
} EchDotSizes;

typedef struct EchStreetMap EchStreetMap;
typedef struct EchAreas EchAreas;

struct EchScene {
  EchScored now, earlier;
  EchCoverageRules radii; /* those within which the plan covers */
  EchClosures *closures;  /* NULL when the plan closes nothing */
  EchSceneStyle style;
  EchShading shading;
  EchPlaces *gaps; /* may be NULL */
  const EchPalette *palette;
  EchProjection projection;
  EchLayout layouts[2]; /* by role */
  double area;          /* of the world that the data really takes up */
  GArray *selection[2];
  double margin;
  GArray *covers;        /* of EchRect; NULL until a frame is set */
  EchStreetMap *streets; /* may be NULL */
  EchLayers drawing;     /* those of the drawing in progress */
  guint64 clock, revisions[ECH_N_LAYERS];

  /* Caches, each empty until needed. */
  EchDotSizes dots;
  guint8 *demand_symbols;
  guint symbol_counts[ECH_N_SYMBOLS];
  double far_trip; /* beyond which demand has ECH_SYMBOL_FAR */
  EchStamps *stamps;
  EchAreas *areas;
  GHashTable *labels;
};

/* A facility as the map shows it. */
typedef struct {
  EchFacility facility;
  EchPoint pixel;
  EchMark mark;
  guint units;
} EchBadge;

static inline EchPoint ech_scene_pixel(const EchScene *scene, const EchTransform *transform,
                                       EchRole role, guint index) {
  return ech_transform_to_pixel(transform, scene->layouts[role].world[index]);
}

static inline const EchPlace *ech_scene_place(const EchScene *scene, EchRole role, guint index) {
  return ech_places_get(scene->layouts[role].places, index);
}

/* scene.c */
const EchResult *ech_scored_get_result(EchScored *scored);
/* Empty without a plan. */
const EchFacility *ech_scene_get_facilities(const EchScene *scene, guint *count);
gboolean ech_scene_is_comparing(const EchScene *scene);
/* Whether a comparison is of who is served, and not of the trips alone. */
gboolean ech_scene_compares_cover(const EchScene *scene);
/* The closures to draw, or NULL. */
const EchClosures *ech_scene_get_closures(const EchScene *scene);
/* The usual gap in pixels between this many things spread over the data. */
double ech_scene_spacing(const EchScene *scene, const EchTransform *transform, guint count);

/* scene-layout.c; returns whether the backdrop changed. */
gboolean ech_scene_lay_out(EchScene *scene);
/* A view that shows these EchPoints of the world, clear of the legend. */
EchView ech_scene_fit_points(EchScene *scene, const GArray *points, double width, double height);

/* diagram.c */
void ech_diagram_lay_out(EchScene *scene);
void ech_diagram_draw_bands(EchScene *scene, EchCanvas *canvas);

/* backdrop.c */
void ech_backdrop_draw(EchScene *scene, EchCanvas *canvas);

/* demand.c */
void ech_demand_draw(EchScene *scene, EchCanvas *canvas);
void ech_demand_forget_sizes(EchScene *scene);
/* By demand point. Also fills `symbol_counts`. */
const guint8 *ech_demand_get_symbols(EchScene *scene);
const EchDotSizes *ech_demand_get_sizes(EchScene *scene);
double ech_demand_dot_size(EchScene *scene, const EchTransform *transform, double weight);

/* surface.c: demand that comes in cells */
gboolean ech_surface_is_shown(const EchScene *scene);
void ech_surface_draw(EchScene *scene, EchCanvas *canvas);

/* sites.c */
void ech_sites_draw(EchScene *scene, EchCanvas *canvas);
/* Of EchBadge, in the order of drawing. */
GArray *ech_sites_list_badges(const EchScene *scene, const EchTransform *transform);
/* The same for the existing facilities that the plan closes. */
GArray *ech_sites_list_closed(const EchScene *scene, const EchTransform *transform);
EchPen ech_sites_move_pen(const EchScene *scene);
/* A small disc with the number of units at a site. */
void ech_sites_draw_units(cairo_t *cr, const EchPalette *palette, guint units, EchPoint centre);
/* A bar that is as full as a facility is. */
void ech_sites_draw_gauge(EchCanvas *canvas, EchPoint centre, double width, int rank,
                          double fullness);
/* FALSE for a site that has no mark of its own. */
gboolean ech_sites_get_symbol(const EchScene *scene, guint site, EchSymbol *symbol, int *rank);
double ech_sites_candidate_size(const EchScene *scene, const EchTransform *transform);

/* rings.c */
/* The radius of a level's ring, or 0 when it has no such ring. */
double ech_ring_radius(const EchScene *scene, EchRing ring, guint level);
EchPen ech_ring_pen(const EchScene *scene, EchRing ring);
gboolean ech_rings_are_shown(const EchScene *scene);
/* Whether a point of a ring is not drawn, as it lies deeper than `slack` inside the merged reach.
 */
gboolean ech_ring_is_hidden(const EchScene *scene, EchRing ring, EchPoint at, double slack);
void ech_rings_draw(EchScene *scene, EchCanvas *canvas);
void ech_rings_draw_lit(EchScene *scene, EchCanvas *canvas, EchFacility facility);

/* links.c. `lit` marks demand points and then facilities; NULL draws all links quietly. */
void ech_links_draw(EchScene *scene, EchCanvas *canvas, const guint8 *lit);
/* Only those to the points that capacities split, for a map that has rings in place of links. */
void ech_links_draw_splits(EchScene *scene, EchCanvas *canvas);
gboolean ech_links_have_splits(EchScene *scene);
EchPen ech_links_split_pen(const EchScene *scene, int rank);

/* street-map.c */
EchStreetMap *ech_street_map_new(const EchStreets *streets);
void ech_street_map_free(EchStreetMap *map);
gboolean ech_street_map_shows(const EchStreetMap *map, const EchStreets *streets);
void ech_street_map_draw(EchScene *scene, EchCanvas *canvas);
/* Whether the problem's costs are by road, and the roads are at hand. */
gboolean ech_scene_follows_roads(const EchScene *scene);
const EchLines *ech_street_map_get_reach(EchScene *scene, EchPoint site, double limit);
/* Of EchLines, one for each target; it is empty where there is no route. */
const GPtrArray *ech_street_map_get_routes(EchScene *scene, EchPoint site, const EchPoint *targets,
                                           guint n_targets);
/* Drops the reach and routes that the last few plans did not use. */
void ech_street_map_age(EchStreetMap *map);

/* selection.c, names.c, legend.c and scale-bar.c */
void ech_selection_draw(EchScene *scene, EchCanvas *canvas);
void ech_names_draw(EchScene *scene, EchCanvas *canvas);
void ech_legend_draw(EchScene *scene, EchCanvas *canvas);

EchRect ech_scale_bar_get_area(const EchView *view);
void ech_scale_bar_draw(EchScene *scene, EchCanvas *canvas);
