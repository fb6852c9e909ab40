project('echelon', 'c',
  version: '0.1.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>= 1.0',
  default_options: ['c_std=c11', 'buildtype=release', 'warning_level=2'],
)

gnome = import('gnome')
i18n = import('i18n')
cc = meson.get_compiler('c')

app_id = 'org.echelon.Echelon'
module_dir = get_option('libdir') / 'echelon'

add_project_arguments(
  '-D_GNU_SOURCE',
  '-DECH_APP_ID="@0@"'.format(app_id),
  '-DECH_VERSION="@0@"'.format(meson.project_version()),
  '-DECH_DATA_DIR="@0@"'.format(get_option('datadir')),
  '-DECH_LOCALE_DIR="@0@"'.format(get_option('localedir')),
  '-DECH_MODULE_DIR="@0@"'.format(module_dir),
  '-DGETTEXT_PACKAGE="echelon"',
  '-DG_LOG_DOMAIN="Echelon"',
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
  '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
  '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
  '-DADW_VERSION_MAX_ALLOWED=ADW_VERSION_1_2',
  '-DPANGO_VERSION_MIN_REQUIRED=PANGO_VERSION_1_50',
  '-DSOUP_VERSION_MIN_REQUIRED=SOUP_VERSION_3_0',
  '-DJSON_VERSION_MIN_REQUIRED=JSON_VERSION_1_6',
  # Callbacks take parameters that they do not need, and tables leave trailing fields zero.
  '-Wno-unused-parameter',
  '-Wno-missing-field-initializers',
  '-Wmissing-prototypes',
  '-Wshadow',
  # A seed gives one plan on every processor only if sums round alike.
  '-ffp-contract=off',
  language: 'c',
)

includes = include_directories('include', 'src')
gio = dependency('gio-2.0', version: '>= 2.74', include_type: 'system')
json_glib = dependency('json-glib-1.0', include_type: 'system')
library_dependencies = [
  gio,
  json_glib,
  dependency('gio-unix-2.0', include_type: 'system'),
  dependency('gmodule-no-export-2.0', include_type: 'system'),
  dependency('pangocairo', include_type: 'system'),
  dependency('threads'),
  cc.find_library('glpk', has_headers: 'glpk.h'),
  cc.find_library('m'),
]

library_sources = []
subdir('data')
foreach folder : [
  'base',
  'model',
  'wording',
  'edit',
  'solver',
  'analysis',
  'io/benchmark',
  'io/gis',
  'io/matrix',
  'io/project',
  'io/report',
  'io/roads',
  'io/terrain',
  'io/samples',
  'io/table',
  'render',
]
  subdir('src' / folder)
endforeach

core_library = static_library('echelon-core', library_sources,
  include_directories: includes,
  dependencies: library_dependencies,
  pic: true,
)
core = declare_dependency(
  link_with: core_library,
  include_directories: includes,
  dependencies: library_dependencies,
)

# The programs link the static library, and start sooner. Others get the public functions only.
exported_symbols = custom_target('exported-symbols',
  output: 'echelon.map',
  command: [find_program('build-aux/list-exports'), meson.project_source_root() / 'include/echelon'],
  capture: true,
  depends: core_library,
)
public_library = shared_library('echelon',
  link_whole: core_library,
  dependencies: library_dependencies,
  link_args: '-Wl,--version-script=' + exported_symbols.full_path(),
  link_depends: exported_symbols,
  version: meson.project_version(),
  install: true,
)
install_subdir('include/echelon', install_dir: get_option('includedir'))
import('pkgconfig').generate(
  name: 'echelon',
  description: 'Facility location and workforce planning',
  libraries: ['-L${libdir}', '-lechelon'],
  requires: 'gio-2.0 >= 2.74',
)

subdir('src/cli')
cli = executable('echelon-cli', cli_sources, dependencies: core, install: true)

app_sources = []
app_dependencies = [
  core,
  dependency('gtk4', version: '>= 4.8', include_type: 'system'),
  dependency('libadwaita-1', version: '>= 1.2', include_type: 'system'),
  dependency('shumate-1.0', version: '>= 1.0.3', include_type: 'system'),
]
subdir('ui')
subdir('src/app')
# The window's tests link everything but main().
app_library = static_library('echelon-app', app_sources, dependencies: app_dependencies)
app = declare_dependency(link_whole: app_library, dependencies: app_dependencies)
window_main = files('src/app/main.c')
window = executable('echelon', window_main, dependencies: app, install: true)
# With the translations, all that build-aux/run needs.
alias_target('programs', window, cli, gis_module, schemas)

subdir('data/desktop')
subdir('po')
if get_option('tests')
  subdir('tests')
endif
