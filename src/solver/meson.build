library_sources += files('experiment.c', 'solve.c', 'travel.c')

subdir('engine')
subdir('coverage')
subdir('supply')
subdir('workforce')
