core_sources += files(
  'identify.c',
  'job-barrier.c',
  'job-item.c',
  'job.c',
  'lock.c',
  'poller.c',
  'power-sequence.c',
  'raw-send.c',
  'read-write.c',
  'write-changed.c',
)

subdir('backup')
subdir('detect')
subdir('preset')
subdir('report')
subdir('scan')
subdir('wall')
