library_tests += {
  'engine': files('test-engine.c'),
  'mip': files('test-mip.c'),
  'threads': files('../workforce/cases.c', 'test-threads.c'),
}
