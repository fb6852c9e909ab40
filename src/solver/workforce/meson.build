library_sources += files(
  'classic.c',
  'enumerate.c',
  'hiring.c',
  'model.c',
  'relaxation.c',
  'roster.c',
  'search.c',
  'shifts.c',
  'solver.c',
  'tree.c',
)
