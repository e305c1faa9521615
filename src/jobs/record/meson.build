core_sources += files(
  'anonymize.c',
  'record.c',
)
