library_sources += files(
  'atlas.c',
  'cloud.c',
  'dominance.c',
  'instance.c',
  'model.c',
  'reach.c',
  'spans.c',
  'tally.c',
)
