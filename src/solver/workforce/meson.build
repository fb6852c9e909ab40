library_sources += files(
  'classic.c',
  'enumerate.c',
  'hiring.c',
  'hybrid.c',
  'model.c',
  'relaxation.c',
  'roster.c',
  'shifts.c',
  'solver.c',
  'tree.c',
)
