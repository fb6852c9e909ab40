library_sources += files(
  'assemble.c',
  'directory.c',
  'json.c',
  'layout.c',
  'open.c',
  'read.c',
  'write.c',
)
