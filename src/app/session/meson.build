app_sources += files(
  'font-notice.c',
  'history.c',
  'selection.c',
  'session-solving.c',
  'session.c',
  'solve-job.c',
)
