library_sources += files('coverage-goals.c', 'coverage.c', 'roster.c', 'siting.c', 'supply.c')
