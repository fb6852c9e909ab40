library_sources += files(
  'floors.c',
  'flows.c',
  'offers.c',
  'scores.c',
  'simplex.c',
  'sourcing.c',
  'terms.c',
  'transport.c',
)
