core_sources += files(
  'setting-labels.c',
  'spellings.c',
  'typed-name.c',
  'typed-value.c',
  'value-labels.c',
  'vocabulary.c',
)
