library_tests += {'traps': files('test-traps.c')}
