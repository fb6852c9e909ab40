library_sources += files(
  'components.c',
  'far.c',
  'network.c',
  'osm-reader.c',
  'road-costs.c',
  'shortest-paths.c',
  'snap.c',
  'streets.c',
  'sweep.c',
)
