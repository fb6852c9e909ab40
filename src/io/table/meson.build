library_sources += files(
  'condition.c',
  'formats.c',
  'frame.c',
  'geodata.c',
  'import.c',
  'misplaced.c',
  'options.c',
  'outlines.c',
  'place-rows.c',
  'reading.c',
  'rows.c',
  'selection.c',
  'site-values.c',
)

subdir('cells')
subdir('columns')
subdir('gazetteer')
subdir('join')
subdir('repeats')
subdir('sources')
subdir('text')
subdir('workforce')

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

library_dependencies += [
  dependency('expat', version: '>= 2.4', include_type: 'system'),
  dependency('zlib', include_type: 'system'),
]
