library_sources += files(
  'capacity-checks.c',
  'capacity.c',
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

subdir('flows')
subdir('kinds')
subdir('space')
