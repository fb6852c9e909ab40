library_sources += files('cover.c', 'max-flow.c', 'paths.c', 'state.c', 'transport.c')
