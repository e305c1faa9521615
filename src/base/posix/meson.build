core_sources += files(
  'file.c',
  'network.c',
  'poll-set.c',
  'process.c',
  'terminal.c',
)
