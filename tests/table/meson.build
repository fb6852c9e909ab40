library_tests += {
  'cells': files('test-cells.c'),
  'text-files': files('checks.c', 'test-text-files.c'),
  'rows': files('checks.c', 'test-rows.c'),
  'columns': files('checks.c', 'test-columns.c'),
  'staff-tables': files('checks.c', 'test-staff-tables.c'),
  'real-files': files('checks.c', 'test-real-files.c'),
}

# GDAL writes this program's fixtures.
test('gis-files',
  executable('test-gis-files', 'checks.c', 'test-gis-files.c', dependencies: [test_support, gdal]),
  depends: gis_module,
  env: test_environment,
  protocol: 'tap',
  suite: 'library',
  timeout: 240,
)

benchmark('reading',
  executable('bench-reading', '../bench/reading.c', dependencies: core, build_by_default: false),
  timeout: 300,
)
