/* Tables of demand points and sites. */
#pragma once

#include <echelon/base.h>

G_BEGIN_DECLS

#define ECH_EARTH_RADIUS_KM 6371.0088
#define ECH_KM_PER_MILE 1.609344
#define ECH_MAX_LEVELS 8

typedef enum {
  ECH_SPACE_GLOBE, /* x is longitude and y latitude, in degrees; distances are in km */
  ECH_SPACE_PLANE,
  ECH_SPACE_NONE, /* no positions: all costs come from a table */
} EchSpace;

typedef struct {
  double x, y;
} EchPoint;

typedef struct {
  double west, south, east, north;
} EchBox;

typedef enum { ECH_SITE_CANDIDATE, ECH_SITE_EXISTING, ECH_SITE_EXCLUDED } EchSiteStatus;

/* One row. In a row that a table lends, text is valid UTF-8 and never NULL. */
typedef struct {
  const char *id, *name, *zone;
  EchPoint at;
  double weight;
  double fixed_cost;
  guint level; /* from 1, the only level that the site may hold; 0 when not limited */
  EchSiteStatus status;
} EchPlace;

typedef enum { ECH_ROLE_DEMAND, ECH_ROLE_SITES } EchRole;

/* Copies share their unchanged rows, so an undo step costs little. */
typedef struct EchPlaces EchPlaces;

EchPlaces *ech_places_new(EchSpace space);
EchPlaces *ech_places_copy(const EchPlaces *places);
EchPlaces *ech_places_ref(const EchPlaces *places);
void ech_places_unref(EchPlaces *places);

EchSpace ech_places_get_space(const EchPlaces *places);
guint ech_places_get_count(const EchPlaces *places);
/* The row stays valid until the table changes. */
const EchPlace *ech_places_get(const EchPlaces *places, guint index);
/* The index of an id, or -1. The first call after a change builds a hash table. */
int ech_places_find(const EchPlaces *places, const char *id);
/* Where a row of one table stands in another, by id, or -1. Quick when it has not moved. */
int ech_places_match(const EchPlaces *from, guint index, const EchPlaces *to);
double ech_places_total_weight(const EchPlaces *places);
/* FALSE when there is no position. */
gboolean ech_places_bounds(const EchPlaces *places, EchBox *box);
gboolean ech_places_equal(const EchPlaces *a, const EchPlaces *b);
/* The prefix and a number, as an id that no row has. */
char *ech_places_dup_free_id(const EchPlaces *places, const char *prefix);

/* Both copy the row's text; NULL reads as empty. The caller keeps ids distinct. */
void ech_places_append(EchPlaces *places, const EchPlace *place);
void ech_places_set(EchPlaces *places, guint index, const EchPlace *place);
/* Removes the rows at these indices, given in any order. */
void ech_places_remove(EchPlaces *places, const guint *indices, guint count);

/* The name, or the id of a place without one. */
const char *ech_place_get_label(const EchPlace *place);

/* The great circle in km, or the straight line on a plane. */
double ech_distance(EchSpace space, EchPoint a, EchPoint b);
/* The point that lies a distance away on a bearing, in radians clockwise from north. */
EchPoint ech_travel(EchSpace space, EchPoint from, double bearing, double distance);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchPlaces, ech_places_unref)

G_END_DECLS
