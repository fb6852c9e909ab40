library_tests += {
  'engine': files('test-engine.c'),
  'mip': files('test-mip.c'),
}
