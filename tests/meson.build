test_environment = environment({
  'G_TEST_SRCDIR': meson.current_source_dir(),
  'G_TEST_BUILDDIR': meson.current_build_dir(),
  'G_DEBUG': 'fatal-criticals',
  'G_SLICE': 'always-malloc',
  'LC_ALL': 'C.UTF-8',
  'LANGUAGE': '',
  'ECHELON_BUILD': meson.project_build_root(),
  'ECHELON_SHARED': meson.project_source_root() / '..' / 'shared',
  'LSAN_OPTIONS': 'print_suppressions=0:suppressions=' + meson.current_source_dir() / 'leaks.supp',
  'UBSAN_OPTIONS': 'halt_on_error=1:print_stacktrace=1',
})

test_support = declare_dependency(
  link_with: static_library('test-support', 'support/command.c', 'support/support.c',
    dependencies: core,
  ),
  include_directories: include_directories('.'),
  dependencies: core,
)

# Each folder adds its programs here: a name and its sources.
library_tests = {}
test_folders = ['.']
foreach folder : [
  'model',
  'engine',
  'coverage',
  'goals',
  'supply',
  'capacity',
  'workforce',
  'analysis',
  'table',
  'formats',
  'areas',
  'traps',
  'project',
  'roads',
  'render',
  'report',
  'cli',
  'released',
  'fuzz',
  'app',
  'bench',
]
  subdir(folder)
  test_folders += folder
endforeach

# A program looks for the GIS module below its own folder, so each of these gets a link.
foreach folder : test_folders
  path = meson.current_build_dir() / folder
  run_command('ln', '-sfn', meson.project_build_root() / 'src', path / 'src', check: true)
endforeach

foreach name, sources : library_tests
  test(name, executable('test-' + name, sources, dependencies: test_support),
    env: test_environment,
    protocol: 'tap',
    suite: 'library',
    timeout: 240,
  )
endforeach
