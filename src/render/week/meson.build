library_sources += files('week-layout.c', 'week.c')
