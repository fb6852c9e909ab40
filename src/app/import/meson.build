app_sources += files(
  'cells-group.c',
  'choices.c',
  'crs-group.c',
  'filters-group.c',
  'import-dialog.c',
  'summary.c',
  'values-group.c',
  'zone-menu.c',
)
