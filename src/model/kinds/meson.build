library_sources += files('coverage.c', 'roster.c', 'siting.c', 'supply.c')
