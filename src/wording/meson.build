library_sources += files(
  'borders.c',
  'describe.c',
  'first-names.c',
  'labels.c',
  'map-data.c',
  'notes.c',
  'roster.c',
  'rules.c',
  'towns.c',
  'traveller.c',
)
