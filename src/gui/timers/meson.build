gui_sources += files(
  'holidays-form.c',
  'timer-actions.c',
  'timer-chart.c',
  'timer-form.c',
  'timers-dialog.c',
)
