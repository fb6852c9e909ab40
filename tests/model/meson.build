library_tests += {'edits': files('test-edits.c')}
