app_sources += files(
  'autosave-slot.c',
  'export.c',
  'opening.c',
  'recent.c',
  'recovery.c',
  'saving.c',
)
