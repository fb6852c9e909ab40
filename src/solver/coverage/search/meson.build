library_sources += files('annealing.c', 'crossover.c', 'state.c')
