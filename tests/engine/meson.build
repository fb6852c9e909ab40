library_tests += {
  'engine': files('test-engine.c'),
  'mip': files('test-mip.c'),
  'threads': files(
    '../coverage/cases.c', '../supply/cases.c', '../workforce/cases.c', 'test-threads.c',
  ),
}
