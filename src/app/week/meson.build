app_sources += files(
  'roster-view.c',
  'shift-move.c',
  'week-view.c',
  'workforce-editor.c',
  'workforce-fields.c',
)
