app_sources += files(
  'cost-updater.c',
  'matrix-dialog.c',
  'place-sources.c',
  'travel-group.c',
  'travel-job.c',
  'travel.c',
)
