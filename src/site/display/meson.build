core_sources += files(
  'common-setting.c',
  'display-read.c',
  'display-task.c',
  'display-values.c',
  'display-write.c',
  'display.c',
  'wake.c',
  'write-order.c',
)
