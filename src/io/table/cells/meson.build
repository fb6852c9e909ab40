library_sources += files('decimal-marks.c', 'geometry.c', 'numbers.c', 'positions.c')
