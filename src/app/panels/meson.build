app_sources += files(
  'algorithm-rules.c',
  'coverage-summary.c',
  'kinds.c',
  'result-list.c',
  'results-panel.c',
  'rules-panel.c',
  'summary.c',
  'supply-rules.c',
  'supply-summary.c',
  'workforce-rules.c',
  'workforce-summary.c',
)
