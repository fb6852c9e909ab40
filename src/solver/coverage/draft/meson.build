library_sources += files('ceiling.c', 'draft.c', 'shortlist.c')
