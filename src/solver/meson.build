library_sources += files('curve.c', 'experiment.c', 'solve.c', 'travel.c')

subdir('engine')
subdir('coverage')
subdir('supply')
subdir('workforce')
