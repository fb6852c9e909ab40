library_sources += files('code-page.c', 'delimiter.c', 'encoding.c', 'json.c', 'splitter.c')
