library_sources += files('describe.c', 'first-names.c')
