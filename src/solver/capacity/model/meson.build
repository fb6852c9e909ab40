library_sources += files('knapsack.c', 'lookups.c', 'market.c', 'model.c', 'points.c')
