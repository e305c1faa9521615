core_sources += files(
  'json-syntax.c',
  'json.c',
  'text.c',
)
