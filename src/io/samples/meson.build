library_sources += files('samples.c')
