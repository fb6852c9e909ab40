library_sources += files(
  'ascent.c',
  'master.c',
  'node.c',
  'pricing.c',
  'regions.c',
  'rounding.c',
  'splits.c',
  'tree.c',
)
