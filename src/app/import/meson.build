app_sources += files(
  'areas-bar.c',
  'cells-group.c',
  'choices.c',
  'crs-group.c',
  'filters-group.c',
  'import-dialog.c',
  'summary.c',
  'values-group.c',
  'zone-menu.c',
)
