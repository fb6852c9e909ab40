library_sources += files(
  'angle-columns.c',
  'columns.c',
  'header.c',
  'hxl.c',
  'label-columns.c',
  'position-columns.c',
  'profile.c',
  'site-columns.c',
  'statuses.c',
  'vocabulary.c',
  'weight-column.c',
)

library_sources += custom_target('words',
  input: [
    meson.project_source_root() / 'data/words/columns.txt',
    meson.project_source_root() / 'data/words/workforce.txt',
  ],
  output: 'words.c',
  command: [find_program('make-words.py'), '@OUTPUT@', '@INPUT@'],
)
