core_sources += files(
  'setting-labels.c',
  'value-labels.c',
  'vocabulary.c',
)
