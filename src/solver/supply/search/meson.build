library_sources += files('breeding.c', 'kicks.c', 'local-search.c', 'tables.c', 'upper.c')
