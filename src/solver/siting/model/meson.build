library_sources += files('blocks.c', 'cover.c', 'model.c', 'reach.c', 'state.c', 'trips.c')
