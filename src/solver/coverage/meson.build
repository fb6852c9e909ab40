library_sources += files(
  'classic.c',
  'coverage.c',
  'enumerate.c',
  'exact.c',
  'stages.c',
  'tie-break.c',
)

subdir('bound')
subdir('draft')
subdir('hybrid')
subdir('model')
subdir('search')
