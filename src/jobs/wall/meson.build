core_sources += files(
  'color-match.c',
  'dim.c',
  'wall-apply.c',
  'wall-readback.c',
)
