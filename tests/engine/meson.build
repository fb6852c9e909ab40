library_tests += {
  'engine': files('test-engine.c'),
  'mip': files('test-mip.c'),
  'threads': files(
    '../coverage/cases.c', '../supply/cases.c', '../workforce/cases.c', 'test-threads.c',
  ),
}
executable('bench-threads', '../bench/threads.c',
  objects: cli.extract_all_objects(recursive: false),
  dependencies: core,
  link_args: ['-Wl,--wrap=ech_solve', '-Wl,--wrap=ech_pool_run'],
  build_by_default: false,
)
