core_sources += files(
  'address.c',
  'batch.c',
  'noise.c',
  'serial-ports.c',
  'traffic-log.c',
  'wake-on-lan.c',
  'worker.c',
)

subdir('engine')
subdir('sensor')
subdir('transport')
