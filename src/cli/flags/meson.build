cli_sources += files(
  'arguments.c',
  'capacity.c',
  'exports.c',
  'geodata.c',
  'load.c',
  'rules.c',
  'solving.c',
  'tables.c',
  'travel.c',
)
