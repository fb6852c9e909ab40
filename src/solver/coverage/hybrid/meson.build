library_sources += files('guide.c', 'hybrid.c', 'pace.c', 'relink.c')
