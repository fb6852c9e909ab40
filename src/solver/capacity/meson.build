library_sources += files('enumerate.c', 'failure.c', 'hybrid.c', 'mip.c', 'solver.c', 'tie-break.c')

subdir('bound')
subdir('flow')
subdir('model')
subdir('search')
