library_sources += files(
  'country.c',
  'extract.c',
  'facilities.c',
  'features.c',
  'homes.c',
  'layer.c',
  'settlements.c',
)
