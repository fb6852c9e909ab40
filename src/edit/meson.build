library_sources += files(
  'candidates.c',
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
