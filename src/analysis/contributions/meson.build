library_sources += files('coverage.c', 'supply.c', 'trips.c')
