app_sources += files(
  'application.c',
  'background.c',
  'file-chooser.c',
  'history.c',
  'selection.c',
  'session-solving.c',
  'session.c',
  'settings.c',
  'solve-job.c',
  'window.c',
)

subdir('answers')
subdir('import')
subdir('map')
subdir('roads')
subdir('tables')
subdir('week')
