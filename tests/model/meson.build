library_tests += {'edits': files('test-edits.c')}
library_tests += {'model': files('test-model.c')}
library_tests += {'model-tables': files('test-tables.c')}
