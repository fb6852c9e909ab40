library_sources += files(
  'angle-columns.c',
  'columns.c',
  'header.c',
  'position-columns.c',
  'profile.c',
  'vocabulary.c',
  'words.c',
)
