library_sources += files(
  'access.c',
  'assumptions.c',
  'brief.c',
  'choices.c',
  'loads.c',
  'notes.c',
  'pages.c',
  'pdf.c',
  'roster.c',
  'rules.c',
  'sites.c',
)
