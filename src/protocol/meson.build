core_sources += files(
  'json-syntax.c',
  'json.c',
  'text.c',
  'vocabulary-terms.c',
  'vocabulary-values.c',
  'vocabulary.c',
)
