library_sources += files('distances.c', 'geometry.c', 'nearest.c', 'spatial-index.c')
