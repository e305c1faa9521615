core_sources += files(
  'preset-capture.c',
  'preset-recall.c',
)
