library_sources += files(
  'costs.c',
  'file.c',
  'notes.c',
  'outlines.c',
  'places.c',
  'plan.c',
  'problem.c',
  'record.c',
  'sections.c',
  'version-1.c',
  'workforce.c',
)

library_dependencies += dependency('zlib', include_type: 'system')
