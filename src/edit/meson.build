library_sources += files(
  'cost-notes.c',
  'edits.c',
  'hand-plan.c',
  'join.c',
  'limits.c',
  'merge.c',
  'purpose.c',
  'radii.c',
  'regions.c',
  'sketch.c',
  'typing.c',
)
