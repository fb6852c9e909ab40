library_tests += {'goals': files('cases.c', 'test-goals.c')}
