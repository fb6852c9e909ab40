library_tests += {
  'capacity-commands': files('test-capacities.c'),
  'cli': files('test-cli.c'),
  'docs': files('test-docs.c'),
  'drafts': files('test-drafts.c'),
  'extremes': files('test-extremes.c'),
  'help': files('test-help.c'),
  'writing': files('test-writing.c'),
}
