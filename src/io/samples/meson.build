library_sources += files('samples.c', 'ward.c')
