core_sources += files(
  'sensor.c',
  'spotread-guard.c',
  'spotread-output.c',
  'spotread.c',
)
