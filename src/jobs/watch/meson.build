core_sources += files(
  'event-source.c',
  'event.c',
  'own-schedule.c',
  'watch.c',
)
