app_sources += files(
  'actions.c',
  'application.c',
  'dialogs.c',
  'parts.c',
  'shortcuts.c',
  'welcome.c',
)
