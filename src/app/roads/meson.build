app_sources += files(
  'cost-updater.c',
  'matrix-dialog.c',
  'travel-group.c',
  'travel-job.c',
  'travel.c',
)
