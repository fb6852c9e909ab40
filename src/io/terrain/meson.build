library_sources += files('outline.c', 'speeds.c', 'spread.c', 'sweep.c', 'terrain.c')
