core_sources += files(
  'bridge.c',
  'command.c',
  'control.c',
  'discovery.c',
  'retained.c',
  'state.c',
  'topics.c',
)
