sim_sources += files(
  'instrument.c',
  'optics.c',
  'screen.c',
)
