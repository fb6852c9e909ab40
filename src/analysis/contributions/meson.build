library_sources += files('coverage.c', 'flows.c', 'supply.c', 'trips.c')
