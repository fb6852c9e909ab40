library_tests += {
  'roster-reports': files('test-roster-reports.c'),
  'shifts': files('cases.c', 'test-shifts.c'),
  'week-grid': files('cases.c', 'test-week-grid.c'),
  'workforce': files('cases.c', 'test-workforce.c'),
}

executable('bench-workforce', '../bench/workforce.c', 'cases.c',
  dependencies: test_support,
  build_by_default: false,
)
