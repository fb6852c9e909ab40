library_sources += files(
  'annealing.c',
  'crossover.c',
  'moves.c',
  'neighbours.c',
  'regions.c',
  'seeding.c',
)
