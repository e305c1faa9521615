sim_sources += files(
  'actions.c',
  'display-state.c',
  'display.c',
  'factory-defaults.c',
  'faults.c',
  'replay.c',
)
