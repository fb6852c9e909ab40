app_sources += files(
  'roster-view.c',
  'shift-move.c',
  'week-view.c',
  'worker-name.c',
  'workforce-editor.c',
  'workforce-fields.c',
)
