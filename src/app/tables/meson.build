app_sources += files('cell.c', 'columns.c', 'rows.c', 'table-view.c', 'tables.c', 'widths.c')
