foreach target : ['tables', 'positions', 'benchmarks', 'projects']
  sources = files('target.c', target + '.c')
  library_tests += {'fuzz-' + target: sources + files('mutate.c')}
  if cc.get_id() == 'clang'
    executable('fuzz-' + target, sources,
      dependencies: core,
      link_args: '-fsanitize=fuzzer',
      build_by_default: false,
    )
  endif
endforeach
