library_sources += files(
  'branching.c',
  'cuts.c',
  'iteration.c',
  'nodes.c',
  'pricing.c',
  'relaxation.c',
  'tree.c',
  'trip-lists.c',
)
