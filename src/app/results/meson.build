app_sources += files('notes-card.c', 'progress-chart.c', 'result-row.c')
