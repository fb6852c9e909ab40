library_sources += files('candidates.c', 'columns.c', 'enumeration.c', 'refusals.c')
