core_sources += files(
  'channel.c',
  'host-lookup.c',
  'port-lock.c',
  'port-queue.c',
  'serial-device.c',
  'serial.c',
  'socket-budget.c',
  'tcp.c',
  'telnet.c',
)
