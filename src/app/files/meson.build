app_sources += files(
  'autosave-slot.c',
  'export.c',
  'opening.c',
  'print.c',
  'recovery.c',
  'report-source.c',
  'saving.c',
)
