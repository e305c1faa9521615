core_sources += files(
  'access-rights.c',
  'child.c',
  'file.c',
  'network.c',
  'poll-set.c',
  'process.c',
  'range-lock.c',
  'terminal.c',
)
