library_sources += files('kernels.c', 'relaxation.c', 'select.c', 'tree.c')
