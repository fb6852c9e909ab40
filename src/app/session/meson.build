app_sources += files('history.c', 'selection.c', 'session-solving.c', 'session.c', 'solve-job.c')
