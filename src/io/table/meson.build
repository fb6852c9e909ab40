library_sources += files(
  'angle-columns.c',
  'code-page.c',
  'columns.c',
  'delimiter.c',
  'encoding.c',
  'formats.c',
  'frame.c',
  'geometry.c',
  'header.c',
  'import.c',
  'marks.c',
  'misplaced.c',
  'numbers.c',
  'options.c',
  'place-rows.c',
  'position-columns.c',
  'positions.c',
  'reading.c',
  'rows.c',
  'site-values.c',
  'splitter.c',
  'survey.c',
  'vocabulary.c',
  'words.c',
  'workforce-rows.c',
)

library_sources += custom_target('inhabited',
  input: meson.project_source_root() / 'data/map/towns',
  output: 'inhabited.c',
  command: [find_program('make-inhabited.py'), '@INPUT@', '@OUTPUT@'],
)

# Loaded on demand, so only its header is needed here.
library_dependencies += dependency('uchardet', include_type: 'system').partial_dependency(
  compile_args: true,
  includes: true,
)
