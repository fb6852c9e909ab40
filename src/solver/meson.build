library_sources += files('experiment.c', 'hilbert.c', 'solve.c')

subdir('choice')
subdir('coverage')
subdir('engine')
subdir('shifts')
subdir('siting')
subdir('supply')
subdir('workforce')
