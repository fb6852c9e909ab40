library_tests += {'analysis': files('test-analysis.c')}
library_tests += {
  'figures': files('test-figures.c', 'cases.c'),
  'variants': files('test-variants.c', 'cases.c'),
  'wording': files('test-wording.c', 'cases.c'),
}
