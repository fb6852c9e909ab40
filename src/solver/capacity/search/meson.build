library_sources += files('annealing.c', 'centring.c', 'judge.c', 'moves.c', 'sourcing.c')
