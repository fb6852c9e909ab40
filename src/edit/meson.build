library_sources += files('edits.c', 'join.c', 'merge.c', 'radii.c', 'typing.c')
