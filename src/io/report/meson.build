library_sources += files(
  'csv.c',
  'reach.c',
  'report.c',
  'roster-sheets.c',
  'sheets.c',
  'site-sheets.c',
  'spread-chart.c',
  'summary-sheets.c',
)

subdir('pdf')
