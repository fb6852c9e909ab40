library_sources += files(
  'atlas.c',
  'chart.c',
  'picture-notes.c',
  'picture.c',
  'plan-axes.c',
  'scene-hit.c',
  'scene-layout.c',
  'scene.c',
)

subdir('areas')
subdir('draw')
subdir('insets')
subdir('layers')
subdir('week')
