app_sources += files(
  'cost-updater.c',
  'land-files.c',
  'land-rows.c',
  'matrix-dialog.c',
  'place-sources.c',
  'travel-group.c',
  'travel-job.c',
  'travel.c',
)
