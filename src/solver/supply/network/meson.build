library_sources += files('lists.c', 'network.c', 'routes.c', 'sort.c')
