library_sources += files(
  'access.c',
  'assumptions.c',
  'choices.c',
  'notes.c',
  'pages.c',
  'pdf.c',
  'roster.c',
  'rules.c',
  'sites.c',
)
