core_sources += files(
  'preset-capture.c',
  'preset-layouts.c',
  'preset-recall.c',
)
