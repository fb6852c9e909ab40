library_sources += files('far-groups.c', 'insets.c')
