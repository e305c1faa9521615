sim_sources += files(
  'chain.c',
  'port.c',
  'timeline.c',
)
