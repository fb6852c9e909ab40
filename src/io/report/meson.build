library_sources += files('csv.c', 'report.c', 'roster-sheets.c', 'sheets.c', 'site-sheets.c')
library_sources += files(
  'pdf-access.c',
  'pdf-assumptions.c',
  'pdf-choices.c',
  'pdf-pages.c',
  'pdf-roster.c',
  'pdf-sites.c',
  'pdf.c',
)
library_sources += files('spread-chart.c')
