library_sources += files('describe.c', 'first-names.c', 'labels.c', 'notes.c', 'rules.c', 'towns.c')
