app_sources += files('start-dialog.c', 'start.c')
