core_sources += files(
  'baud-search.c',
  'detect-job.c',
  'detect.c',
  'id-sweep.c',
  'profile-probe.c',
  'profile-ranking.c',
  'profile-verify.c',
)
