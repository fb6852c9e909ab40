library_sources += files(
  'backdrop.c',
  'bands.c',
  'demand.c',
  'diagram.c',
  'legend.c',
  'links.c',
  'names.c',
  'rings.c',
  'scale-bar.c',
  'selection.c',
  'sites.c',
  'street-map.c',
)
