library_tests += {
  'outlines': files('test-outlines.c'),
  'join': files('test-join.c'),
}

benchmark('areas',
  executable('bench-areas', '../bench/areas.c', dependencies: core, build_by_default: false),
  timeout: 300,
)
