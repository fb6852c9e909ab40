library_sources += files(
  'access.c',
  'closures.c',
  'comparison.c',
  'counts.c',
  'fewest.c',
  'loads.c',
  'old-names.c',
  'overview.c',
  'prices.c',
  'regions.c',
  'staffing-examples.c',
  'staffing.c',
  'studies.c',
  'trade-off.c',
  'trips.c',
  'variants.c',
)

subdir('contributions')
subdir('kinds')
