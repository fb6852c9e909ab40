library_sources += files('builder.c', 'id-map.c', 'read.c', 'tags.c', 'turns.c')
