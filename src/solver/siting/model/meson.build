library_sources += files(
  'blocks.c',
  'candidates.c',
  'cover.c',
  'model.c',
  'reach.c',
  'state.c',
  'trips.c',
)
