library_sources += files(
  'access.c',
  'closures.c',
  'comparison.c',
  'counts.c',
  'coverage-study.c',
  'fewest.c',
  'old-names.c',
  'overview.c',
  'prices.c',
  'regions.c',
  'staffing.c',
  'studies.c',
  'supply-study.c',
  'trade-off.c',
  'trips.c',
  'variants.c',
  'workforce-study.c',
)

subdir('contributions')
