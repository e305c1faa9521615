core_sources += files(
  'bezel.c',
  'color-match.c',
  'dim.c',
  'wall-apply.c',
  'wall-readback.c',
)
