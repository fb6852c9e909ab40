library_sources += files('ascent.c', 'dual.c', 'lane.c', 'proof.c', 'relaxation.c')
