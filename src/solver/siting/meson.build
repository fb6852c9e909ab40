library_sources += files(
  'enumerate.c',
  'failure.c',
  'hybrid.c',
  'instance.c',
  'mip.c',
  'pursuit-cost.c',
  'pursuit-promise.c',
  'solver.c',
  'tie-break.c',
)

subdir('bound')
subdir('model')
subdir('search')
