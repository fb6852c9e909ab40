library_sources += files(
  'costs.c',
  'options.c',
  'places.c',
  'plan.c',
  'problem.c',
  'project.c',
  'workforce.c',
)

subdir('kinds')
subdir('space')
