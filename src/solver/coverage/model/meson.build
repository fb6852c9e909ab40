library_sources += files('instance.c', 'model.c', 'reach.c', 'spans.c', 'tally.c')
