library_tests += {
  'benchmark': files('test-benchmark.c'),
  'supply': files('cases.c', 'test-supply.c'),
  'supply-parts': files('cases.c', 'test-parts.c'),
  'supply-regions': files('cases.c', 'test-regions.c'),
}
