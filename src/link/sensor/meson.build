core_sources += files(
  '../../base/posix/child.c',
  'sensor.c',
  'spotread-guard.c',
  'spotread-output.c',
  'spotread.c',
)
