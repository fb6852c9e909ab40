app_sources += files(
  'capacity-rules.c',
  'coverage-rules.c',
  'limit-row.c',
  'limits-group.c',
  'purpose-page.c',
  'radius-row.c',
)
