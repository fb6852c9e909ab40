library_sources += files('chart.c', 'palette.c', 'symbols.c', 'text.c', 'view.c')
library_sources += files('week-layout.c', 'week.c')
