library_tests += {'data-files': files('test-data-files.c')}
