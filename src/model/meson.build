library_sources += files(
  'costs.c',
  'data-notes.c',
  'land.c',
  'limits.c',
  'options.c',
  'place-fields.c',
  'places.c',
  'plan.c',
  'problem.c',
  'project.c',
  'result.c',
  'rules.c',
  'shifts.c',
  'workforce.c',
)

subdir('kinds')
subdir('space')
