library_sources += files('annealing.c', 'moves.c', 'neighbours.c', 'regions.c')
