library_sources += files('core.c', 'interchange.c', 'patches.c', 'plan.c')
