app_sources += files(
  'choice-button.c',
  'fields.c',
  'forms.c',
  'level-widgets.c',
  'menus.c',
  'widgets.c',
)
