core_sources += files(
  'site-parse.c',
  'site-reload.c',
  'site-serialize.c',
  'site-warnings.c',
  'store-io.c',
  'store.c',
  'unknown-keys.c',
)
