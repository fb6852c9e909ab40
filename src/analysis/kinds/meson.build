library_sources += files('coverage.c', 'supply.c', 'workforce.c')
