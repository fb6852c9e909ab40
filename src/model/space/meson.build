library_sources += files(
  'distances.c',
  'feeder.c',
  'geometry.c',
  'locate.c',
  'nearest.c',
  'outline.c',
  'simplify.c',
  'spatial-index.c',
  'suppliers.c',
)
