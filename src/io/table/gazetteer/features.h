/* Finds the things of one sort in an OpenStreetMap file, however each is mapped. */
#pragma once

#include "io/roads/osm/osm.h"

#include <echelon/places.h>

typedef struct {
  OsmType type;
  gint64 id;
  char *name, *kind;
  double people; /* NAN unless stated */
  EchBox box;    /* of its nodes */
  gboolean is_double;
} EchFeature;

typedef struct {
  const char *const *keys; /* the first is "name" */
  guint n_keys;
  /* The kind of a thing that is wanted, or NULL. */
  const char *(*classify)(OsmTags tags, double *people, gconstpointer data);
  gconstpointer data;
} EchFeatureQuery;

/* Of EchFeature. Those with no node in the file are left out. */
GPtrArray *ech_features_read(const char *path, const EchFeatureQuery *query,
                             const EchMonitor *monitor, GError **error);
EchPoint ech_feature_get_centre(const EchFeature *feature);
/* Such as "n240109189". */
char *ech_feature_dup_id(const EchFeature *feature);

/* Sorts the features from south to north. Where two within `km` are the same, marks the one that
 * `is_same` does not leave in its first argument. Returns how many were marked. */
typedef gboolean (*EchSameFeature)(EchFeature **kept, EchFeature **other, double km);
guint ech_features_mark_doubles(GPtrArray *features, double km, EchSameFeature is_same);
