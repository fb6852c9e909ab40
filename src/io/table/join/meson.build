library_sources += files('boundaries.c', 'join.c', 'keys.c', 'leftovers.c', 'pairing.c')
