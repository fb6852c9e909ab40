library_sources += files(
  'access.c',
  'assumptions.c',
  'choices.c',
  'pages.c',
  'pdf.c',
  'roster.c',
  'sites.c',
)
