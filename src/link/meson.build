core_sources += files(
  'address.c',
  'serial-ports.c',
  'traffic-log.c',
  'worker.c',
)

subdir('engine')
subdir('transport')
