library_sources += files(
  'atlas.c',
  'chart.c',
  'picture.c',
  'scene-hit.c',
  'scene-layout.c',
  'scene.c',
)

subdir('draw')
subdir('layers')
subdir('week')
