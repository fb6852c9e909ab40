app_sources += files('file.c', 'server.c', 'tiles.c')
app_dependencies += [
  dependency('libsoup-3.0', include_type: 'system'),
  dependency('sqlite3', include_type: 'system'),
]
