library_sources += files('edits.c', 'merge.c', 'radii.c', 'typing.c')
