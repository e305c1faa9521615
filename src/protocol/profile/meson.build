core_sources += files(
  'catalog.c',
  'generic.c',
  'extend.c',
  'profile.c',
  'read-commands.c',
  'read-editions.c',
  'read-fields.c',
  'read-values.c',
  'reader.c',
)
