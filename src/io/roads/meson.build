library_sources += files(
  'classes.c',
  'components.c',
  'far.c',
  'isochrones.c',
  'network.c',
  'overland.c',
  'road-costs.c',
  'shortest-paths.c',
  'snap.c',
  'streets.c',
  'sweep.c',
  'whole-costs.c',
)

subdir('building')
subdir('osm')
