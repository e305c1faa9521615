core_sources += files(
  'common-setting.c',
  'display-check.c',
  'display-edition.c',
  'display-network.c',
  'display-read.c',
  'display-task.c',
  'display-values.c',
  'display-write.c',
  'display.c',
  'setting-search.c',
  'wake.c',
  'write-order.c',
)
