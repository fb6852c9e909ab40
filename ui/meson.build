app_sources += gnome.compile_resources('ui-resources', 'echelon.gresource.xml',
  c_name: 'ech_ui',
  source_dir: ['.', '../data/desktop'],
)

# Compiled here too, so that the program runs in place.
schemas = gnome.compile_schemas(build_by_default: true, depend_files: app_id + '.gschema.xml')
install_data(app_id + '.gschema.xml', install_dir: get_option('datadir') / 'glib-2.0' / 'schemas')
