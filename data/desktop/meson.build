datadir = get_option('datadir')
translations = meson.project_source_root() / 'po'

i18n.merge_file(
  input: app_id + '.desktop.in',
  output: app_id + '.desktop',
  type: 'desktop',
  po_dir: translations,
  install: true,
  install_dir: datadir / 'applications',
)
i18n.merge_file(
  input: app_id + '.metainfo.xml.in',
  output: app_id + '.metainfo.xml',
  po_dir: translations,
  install: true,
  install_dir: datadir / 'metainfo',
)
install_data(app_id + '.svg', install_dir: datadir / 'icons/hicolor/scalable/apps')
install_data(app_id + '.mime.xml', rename: app_id + '.xml', install_dir: datadir / 'mime/packages')
install_data('echelon-cli.bash',
  rename: 'echelon-cli',
  install_dir: datadir / 'bash-completion/completions',
)

install_man('echelon.1')
# The page is made by running the program, which a sanitizer build need not do.
if get_option('b_sanitize') == 'none'
  custom_target('echelon-cli.1',
    input: 'echelon-cli.1.in',
    output: 'echelon-cli.1',
    command: [find_program('../../build-aux/make-manual'), cli, '@INPUT@'],
    capture: true,
    install: true,
    install_dir: get_option('mandir') / 'man1',
  )
endif

gnome.post_install(
  glib_compile_schemas: true,
  gtk_update_icon_cache: find_program('gtk4-update-icon-cache', required: false).found(),
  update_desktop_database: find_program('update-desktop-database', required: false).found(),
  update_mime_database: find_program('update-mime-database', required: false).found(),
)
