executable('bench-drawing', '../bench/drawing.c', dependencies: core, build_by_default: false)
library_tests += {
  'canvas': files('test-canvas.c'),
  'chart': files('test-chart.c'),
  'scene': files('test-scene.c', 'fixtures.c'),
  'goal-maps': files('test-goal-maps.c', 'fixtures.c'),
  'streets': files('test-streets.c', 'fixtures.c'),
  'pictures': files('test-pictures.c', 'fixtures.c'),
  'insets': files('test-insets.c', 'fixtures.c'),
  'pdf': files('test-pdf.c', 'fixtures.c'),
}
