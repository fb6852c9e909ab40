library_sources += files(
  'access.c',
  'counts.c',
  'coverage-study.c',
  'coverage-worth.c',
  'nearest.c',
  'staffing.c',
  'studies.c',
  'supply-study.c',
  'supply-worth.c',
  'workforce-study.c',
)
