library_sources += files(
  'distances.c',
  'geometry.c',
  'locate.c',
  'nearest.c',
  'outline.c',
  'simplify.c',
  'spatial-index.c',
)
