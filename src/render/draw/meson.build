library_sources += files(
  'canvas.c',
  'fill.c',
  'fonts.c',
  'lines.c',
  'output.c',
  'palette.c',
  'raster.c',
  'symbols.c',
  'text.c',
  'view.c',
)
