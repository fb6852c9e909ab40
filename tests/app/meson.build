library_tests += {'purposes': files('test-purposes.c')}

# Each area adds one program here: a name and its sources.
window_tests = {}

window_tests += {'session': files('test-session.c')}
window_tests += {'panels': files('test-panels.c')}
window_tests += {'goals': files('test-goals.c', 'map-support.c', 'towns.c')}
window_tests += {'capacities': files('test-capacities.c', 'towns.c')}
window_tests += {'files': files('test-files.c')}
window_tests += {'fonts': files('test-fonts.c')}
window_tests += {'crash': files('test-crash.c', 'map-support.c', 'towns.c')}
window_tests += {'walk': files('test-walk.c', 'walk-data.c', 'walk-output.c', 'printing.c')}
window_tests += {'fit': files('test-fit.c')}
window_tests += {'answers': files('test-answers.c')}
window_tests += {'jobs': files('test-jobs.c', 'printing.c')}
window_tests += {'week': files('test-week.c')}
window_tests += {'import': files('test-import.c')}
window_tests += {'areas': files('test-areas.c')}
window_tests += {'tiles': files('test-tiles.c', 'map-support.c', 'towns.c'), 'travel': files('test-travel.c')}
window_tests += {'start': files('test-start.c')}
window_tests += {'window': files('test-window.c')}
window_tests += {'map': files('test-map.c', 'map-support.c', 'towns.c')}
window_tests += {'drags': files('test-drags.c', 'map-support.c', 'towns.c')}
window_tests += {'tables': files('test-tables.c', 'towns.c')}

harness_dependencies = [
  test_support,
  app_dependencies,
  dependency('gtk4-x11', include_type: 'system'),
  dependency('x11', include_type: 'system'),
]
harness = static_library('harness',
  'harness.c', 'harness-input.c', 'harness-lives.c', 'harness-widgets.c', 'random-edits.c',
  dependencies: harness_dependencies,
)
window_program = declare_dependency(
  sources: 'quark-table.c',
  dependencies: [harness_dependencies, app],
  link_args: '-Wl,--wrap=ech_choose_file',
  link_with: harness,
)
# The real program, with what the leak checker needs, for the test that kills it.
victim = executable('victim', window_main, 'quark-table.c', dependencies: app)
with_display = find_program('with-display')

foreach name, sources : window_tests
  program = executable('test-' + name, sources,
    dependencies: window_program,
    link_depends: schemas,
  )
  test('window-' + name, with_display,
    args: program,
    depends: victim,
    env: test_environment,
    protocol: 'tap',
    suite: 'window',
    timeout: 600,
  )
  if name == 'fit'
    test('window-fit-serbian', with_display,
      args: ['env', 'LANGUAGE=sr', program],
      env: test_environment,
      protocol: 'tap',
      suite: 'window',
      timeout: 600,
    )
  endif
endforeach

foreach name, source : {
  'bench-stalls': '../bench/stalls.c',
  'bench-window': '../bench/window.c',
  'take-screenshots': 'take-screenshots.c',
}
  executable(name, source,
    dependencies: window_program,
    link_depends: schemas,
    build_by_default: false,
  )
endforeach
