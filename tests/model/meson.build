library_tests += {'edits': files('test-edits.c')}
library_tests += {'model': files('test-model.c')}
library_tests += {'model-tables': files('test-tables.c')}
library_tests += {'flows': files('flow-cases.c', 'test-flows.c')}
executable('bench-flows', '../bench/flows.c', dependencies: test_support, build_by_default: false)
