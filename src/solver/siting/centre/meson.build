library_sources += files('needs.c', 'walk.c')
