core_sources += files(
  'holidays.c',
  'timer.c',
  'timers-json.c',
)
