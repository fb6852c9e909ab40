app_sources += files(
  'algorithm-rules.c',
  'coverage-rules.c',
  'fields.c',
  'level-widgets.c',
  'progress-chart.c',
  'radius-row.c',
  'result-list.c',
  'results-panel.c',
  'rules-panel.c',
  'summary.c',
  'supply-rules.c',
  'workforce-rules.c',
)
