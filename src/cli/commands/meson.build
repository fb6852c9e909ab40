cli_sources += files(
  'answer.c',
  'ask-counts.c',
  'ask-limits.c',
  'ask-people.c',
  'ask-sites.c',
  'derive.c',
  'inspect.c',
  'matrix.c',
  'solve.c',
)
