library_sources += files('columns.c', 'grades.c', 'jobs.c', 'layout.c', 'staff.c', 'times.c')
