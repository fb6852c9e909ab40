library_sources += files(
  'distances.c',
  'geometry.c',
  'nearest.c',
  'outline.c',
  'simplify.c',
  'spatial-index.c',
)
