library_sources += files('../../model/project.c')
