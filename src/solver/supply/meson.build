library_sources += files(
  'breeding.c',
  'classic.c',
  'enumerate.c',
  'exact.c',
  'hybrid.c',
  'kernels.c',
  'lists.c',
  'local-search.c',
  'network.c',
  'routes.c',
  'solver.c',
  'sort.c',
  'tables.c',
  'upper.c',
)

subdir('bound')
