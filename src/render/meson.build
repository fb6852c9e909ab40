library_sources += files('chart.c', 'palette.c', 'symbols.c', 'text.c', 'view.c')
