packing = files('packing.c')
format_checks = packing + files('sheet-checks.c')

library_tests += {
  'workbooks': format_checks + files('test-workbooks.c'),
  'map-texts': format_checks + files('test-map-texts.c'),
  'archives': format_checks + files('test-archives.c'),
  'geodata': files('test-geodata.c'),
  'legacy-text': format_checks + files('test-legacy-text.c'),
}

# GDAL writes this program's fixtures.
test('rasters',
  executable('test-rasters', format_checks, 'test-rasters.c', dependencies: [test_support, gdal]),
  depends: gis_module,
  env: test_environment,
  protocol: 'tap',
  suite: 'library',
)

benchmark('raster',
  executable('bench-raster', '../bench/raster.c', dependencies: [core, gdal], build_by_default: false),
  args: cli,
  depends: gis_module,
  timeout: 300,
)
