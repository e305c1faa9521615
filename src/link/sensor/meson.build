core_sources += files(
  'sensor.c',
)
