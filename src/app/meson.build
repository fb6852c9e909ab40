app_sources += files(
  'actions.c',
  'application.c',
  'background.c',
  'dialogs.c',
  'file-chooser.c',
  'history.c',
  'kinds.c',
  'menus.c',
  'selection.c',
  'session-solving.c',
  'session.c',
  'settings.c',
  'shortcuts.c',
  'solve-job.c',
  'welcome.c',
  'window.c',
)

subdir('answers')
subdir('files')
subdir('import')
subdir('map')
subdir('panels')
subdir('roads')
subdir('tables')
subdir('tiles')
subdir('week')
