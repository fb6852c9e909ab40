library_sources += files(
  'base.c',
  'costs.c',
  'coverage.c',
  'distances.c',
  'edits.c',
  'files.c',
  'geometry.c',
  'options.c',
  'parallel.c',
  'places.c',
  'plan.c',
  'problem.c',
  'project.c',
  'roster.c',
  'siting.c',
  'spatial-index.c',
  'supply.c',
  'wording.c',
  'workforce.c',
)

# In a header of its own, so that another prefix rebuilds one file.
configure_file(output: 'prefix.h', configuration: {'ECH_PREFIX': '"@0@"'.format(get_option('prefix'))})
