library_sources += files('module.c')

gdal = dependency('gdal', include_type: 'system')
gis_module = shared_module('echelon-gis',
  files(
    'dataset.c',
    'gdal-setup.c',
    'polygons.c',
    'grids.c',
    'projection.c',
    'raster-cells.c',
    'rasters.c',
    'screening.c',
    'tables.c',
    'write-layers.c',
    'write-xlsx.c',
  ),
  include_directories: includes,
  dependencies: [gdal, gio, dependency('xlsxwriter'), dependency('gmodule-no-export-2.0'), cc.find_library('m')],
  gnu_symbol_visibility: 'hidden',
  install: true,
  install_dir: module_dir,
)
