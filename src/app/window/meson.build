app_sources += files(
  'actions.c',
  'dialogs.c',
  'kinds.c',
  'menus.c',
  'shortcuts.c',
  'welcome.c',
  'window.c',
)
