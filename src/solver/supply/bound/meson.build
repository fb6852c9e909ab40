library_sources += files('ascent.c', 'dual.c', 'kernels.c', 'lane.c', 'proof.c', 'relaxation.c')
