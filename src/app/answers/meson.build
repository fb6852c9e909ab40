app_sources += files(
  'answers.c',
  'contributions.c',
  'curve.c',
  'fewest.c',
  'figure-table.c',
  'left-out.c',
  'page.c',
  'scenarios.c',
  'staff.c',
  'widgets.c',
)
