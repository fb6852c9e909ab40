app_sources += files(
  'keeper.c',
  'matrix-dialog.c',
  'radii.c',
  'tiles-file.c',
  'tiles-server.c',
  'tiles.c',
  'travel-group.c',
  'travel-job.c',
  'travel.c',
)
app_dependencies += [
  dependency('libsoup-3.0', include_type: 'system'),
  dependency('sqlite3', include_type: 'system'),
]
