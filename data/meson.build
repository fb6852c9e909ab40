# Uncompressed, so the pages are read from the program file only when a map is drawn.
library_sources += gnome.compile_resources('builtin-data', 'builtin.gresource.xml',
  c_name: 'ech_builtin',
)
