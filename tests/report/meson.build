library_tests += {'data-files': files('test-data-files.c')}
library_tests += {'goal-reports': files('test-goal-reports.c')}
