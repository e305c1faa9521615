sim_sources += files(
  'chain.c',
  'loop.c',
  'port.c',
)
