core_sources += files(
  'explanations.c',
  'setting-labels.c',
  'spellings.c',
  'typed-name.c',
  'typed-value.c',
  'value-labels.c',
  'vocabulary.c',
)
