library_sources += files('experiment.c', 'options.c', 'solve.c')

subdir('engine')
subdir('coverage')
subdir('supply')
subdir('workforce')
