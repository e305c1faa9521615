core_sources += files(
  'catalog.c',
  'generic.c',
  'profile.c',
  'read-commands.c',
  'read-fields.c',
  'reader.c',
)
