library_sources += files('kernels.c', 'relaxation.c', 'select.c', 'tiles.c', 'tree.c')
