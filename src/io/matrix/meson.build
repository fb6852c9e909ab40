library_sources += files(
  'assemble.c',
  'directory.c',
  'json.c',
  'layout.c',
  'match.c',
  'open.c',
  'read.c',
  'table.c',
  'values.c',
  'waypoints.c',
  'words.c',
  'write.c',
)
