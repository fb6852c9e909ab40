library_tests += {
  'land': files('test-land.c'),
  'matrix': files('test-matrix.c'),
  'osm': files('test-osm.c'),
  'osm-formats': files('test-osm-formats.c'),
  'road-search': files('test-search.c'),
  'travel-commands': files('test-travel-commands.c'),
  'turns': files('test-turns.c'),
}

executable('bench-roads', '../bench/roads.c', dependencies: core, build_by_default: false)
executable('bench-land', '../bench/land.c', dependencies: core, build_by_default: false)
