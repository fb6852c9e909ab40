app_sources += files('autosave-slot.c', 'export.c', 'opening.c', 'recovery.c', 'saving.c')
