app_sources += files(
  'keeper.c',
  'matrix-dialog.c',
  'radii.c',
  'travel-group.c',
  'travel-job.c',
  'travel.c',
)
