core_sources += files(
  'file.c',
  'poll-set.c',
  'process.c',
  'terminal.c',
)
