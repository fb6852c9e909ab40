library_sources += files('distances.c', 'geometry.c', 'spatial-index.c')
