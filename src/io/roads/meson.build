library_sources += files(
  'builder.c',
  'classes.c',
  'components.c',
  'far.c',
  'id-map.c',
  'isochrones.c',
  'network.c',
  'overland.c',
  'read.c',
  'road-costs.c',
  'shortest-paths.c',
  'snap.c',
  'streets.c',
  'sweep.c',
  'tags.c',
  'turns.c',
  'whole-costs.c',
)

subdir('osm')
