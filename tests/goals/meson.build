library_tests += {'goals': files('cases.c', 'test-goals.c')}
library_tests += {'goal-options': files('test-options.c')}
library_tests += {'goal-searches': files('test-searches.c')}
