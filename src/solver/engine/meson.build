library_sources += files(
  'cache.c',
  'cbc.c',
  'classic.c',
  'finish.c',
  'hybrid.c',
  'mip.c',
  'population.c',
  'reporter.c',
  'run.c',
  'scaling.c',
  'workers.c',
)
