library_tests += {'analysis': files('test-analysis.c')}
