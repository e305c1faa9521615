sim_sources += files(
  'optics.c',
)
