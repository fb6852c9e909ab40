library_sources += files('areas.c', 'shades.c', 'shapes.c')
