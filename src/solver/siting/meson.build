library_sources += files(
  'enumerate.c',
  'failure.c',
  'hybrid.c',
  'instance.c',
  'mip.c',
  'pursuit-cost.c',
  'pursuit-promise.c',
  'searcher-breeding.c',
  'searcher-swaps.c',
  'searcher-walks.c',
  'sketch.c',
  'solver.c',
  'tie-break.c',
)

subdir('bound')
subdir('centre')
subdir('median')
subdir('model')
subdir('search')
