released_headers = []
foreach name : [
  'analysis', 'base', 'benchmark', 'costs', 'import', 'picture', 'places', 'plan', 'problem',
  'project', 'report', 'roads', 'samples', 'score', 'solve', 'streets', 'workforce',
]
  released_headers += files('include/echelon' / name + '.h')
endforeach

layout_source = custom_target(
  input: released_headers,
  output: 'layout.c',
  command: [find_program('describe-headers.py'), '@INPUT@'],
  capture: true,
)

# Both use the shared library, as another project's program would.
released_programs = []
foreach name, headers : {'relinked': 'include', 'recompiled': '../../include'}
  released_programs += [
    executable('consumer-' + name, 'consumer.c',
      include_directories: headers,
      dependencies: gio,
      link_with: public_library,
    ),
    executable('layout-' + name, layout_source, include_directories: headers, dependencies: gio),
  ]
endforeach

test('released',
  executable('test-released', 'test-released.c',
    dependencies: test_support,
    link_depends: released_programs,
  ),
  env: test_environment,
  protocol: 'tap',
  suite: 'library',
  timeout: 240,
)
