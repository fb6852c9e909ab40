library_sources += files(
  'classic.c',
  'coverage.c',
  'enumerate.c',
  'exact.c',
  'hybrid.c',
  'pace.c',
  'tie-break.c',
)

subdir('bound')
subdir('model')
subdir('search')
