library_sources += files('annealing.c', 'crossover.c', 'guide.c', 'relink.c', 'state.c')
