library_sources += files('classic.c', 'enumerate.c', 'exact.c', 'hybrid.c', 'solver.c')

subdir('bound')
subdir('network')
subdir('regions')
subdir('search')
