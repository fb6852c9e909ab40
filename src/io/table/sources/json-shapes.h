/* Appends the geometries of JSON's dialects as WKT. Each gives FALSE where the coordinates are not
 * numbers, and appends nothing for a geometry that is null or empty. */
#pragma once

#include "io/table/text/json.h"

/* Whether the value of a "type" is that of a geometry. */
gboolean ech_is_geojson_type(EchJson type);
gboolean ech_append_geojson_shape(GString *wkt, EchJson geometry);
gboolean ech_append_arcgis_shape(GString *wkt, EchJson geometry);

/* The arcs that TopoJSON's lines and polygons are made of. */
typedef struct EchTopology EchTopology;
EchTopology *ech_topology_new(EchJson arcs, EchJson transform);
void ech_topology_free(EchTopology *topology);
gboolean ech_append_topojson_shape(GString *wkt, EchJson geometry, const EchTopology *topology);

/* The elements of an Overpass answer, whose ways and relations refer to others. */
typedef struct EchOsmElements EchOsmElements;
EchOsmElements *ech_osm_elements_new(EchJson list);
void ech_osm_elements_free(EchOsmElements *elements);
gboolean ech_append_overpass_shape(GString *wkt, EchJson element, const EchOsmElements *elements);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchTopology, ech_topology_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(EchOsmElements, ech_osm_elements_free)
