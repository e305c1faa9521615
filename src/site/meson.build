core_sources += files(
  'connection.c',
  'display-read.c',
  'display-record.c',
  'display-write.c',
  'display.c',
  'wake.c',
  'write-plan.c',
)
