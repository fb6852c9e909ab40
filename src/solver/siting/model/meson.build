library_sources += files(
  'blocks.c',
  'cover.c',
  'measure.c',
  'model.c',
  'reach.c',
  'state.c',
  'thinning.c',
  'trips.c',
)
