core_sources += files(
  'failures.c',
  'health.c',
  'identify.c',
  'job-barrier.c',
  'job-item.c',
  'job.c',
  'lock.c',
  'poller.c',
  'power-sequence.c',
  'preflight.c',
  'profile-job.c',
  'raw-send.c',
  'read-write.c',
  'setting-names.c',
  'standby-mode.c',
  'write-changed.c',
)

subdir('backup')
subdir('detect')
subdir('mqtt')
subdir('preset')
subdir('record')
subdir('report')
subdir('scan')
subdir('wall')
subdir('watch')
