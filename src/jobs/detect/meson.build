core_sources += files(
  'baud-search.c',
  'detect-job.c',
  'detect.c',
  'detection.c',
  'id-sweep.c',
  'listeners.c',
  'mac-job.c',
  'noise.c',
  'profile-fit.c',
  'profile-probe.c',
  'profile-ranking.c',
  'profile-verify.c',
)
