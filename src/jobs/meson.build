core_sources += files(
  'converge.c',
  'job.c',
  'outcome.c',
  'poller.c',
  'settings.c',
)
