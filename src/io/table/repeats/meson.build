library_sources += files('breakdown.c', 'choices.c', 'detect.c')
