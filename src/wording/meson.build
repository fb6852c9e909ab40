library_sources += files(
  'borders.c',
  'countries.c',
  'describe.c',
  'first-names.c',
  'labels.c',
  'map-data.c',
  'notes.c',
  'roster.c',
  'rules.c',
  'search.c',
  'towns.c',
  'traveller.c',
)
