app_sources += files('fields.c', 'forms.c', 'level-widgets.c', 'menus.c', 'widgets.c')
