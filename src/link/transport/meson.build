core_sources += files(
  'channel.c',
  'host-lookup.c',
  'serial.c',
  'socket-budget.c',
  'tcp.c',
)
