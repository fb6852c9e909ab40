foreach target : ['tables', 'files', 'positions', 'benchmarks', 'projects', 'roads']
  sources = files('target.c', target + '.c') + (target == 'files' ? packing : [])
  library_tests += {'fuzz-' + target: sources + files('mutate.c')}
  if cc.get_id() == 'clang'
    executable('fuzz-' + target, sources,
      dependencies: core,
      link_args: '-fsanitize=fuzzer',
      build_by_default: false,
    )
  endif
endforeach
