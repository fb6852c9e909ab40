app_sources += files(
  'coverage-rules.c',
  'limit-row.c',
  'limits-group.c',
  'purpose-page.c',
  'radius-row.c',
)
