library_tests += {'project': files('test-project.c')}

executable('bench-project', '../bench/project.c', dependencies: test_support, build_by_default: false)
