library_tests += {
  'coverage-model': files('test-model.c', 'cases.c'),
  'coverage-bounds': files('test-bounds.c', 'cases.c'),
  'coverage-drafts': files('test-drafts.c', 'cases.c'),
  'coverage-operators': files('test-operators.c', 'cases.c'),
  'coverage-solve': files('test-solve.c', 'cases.c'),
}
executable('bench-coverage', '../bench/coverage.c', dependencies: core, build_by_default: false)
