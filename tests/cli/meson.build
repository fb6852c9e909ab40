library_tests += {'cli': files('test-cli.c'), 'docs': files('test-docs.c')}
