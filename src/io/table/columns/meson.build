library_sources += files(
  'angle-columns.c',
  'columns.c',
  'header.c',
  'position-columns.c',
  'profile.c',
  'vocabulary.c',
)

library_sources += custom_target('words',
  input: [
    meson.project_source_root() / 'data/words/columns.txt',
    meson.project_source_root() / 'data/words/workforce.txt',
  ],
  output: 'words.c',
  command: [find_program('make-words.py'), '@OUTPUT@', '@INPUT@'],
)
