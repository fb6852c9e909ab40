library_sources += files(
  'access.c',
  'counts.c',
  'coverage-contributions.c',
  'coverage-study.c',
  'old-names.c',
  'staffing.c',
  'studies.c',
  'supply-contributions.c',
  'supply-study.c',
  'workforce-study.c',
)
