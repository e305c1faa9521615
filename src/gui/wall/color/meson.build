gui_sources += files(
  'calibration-form.c',
  'calibration-session.c',
  'color-edit-queue.c',
  'color-tab.c',
  'color-view.c',
  'results-panel.c',
  'sensor-view.c',
  'tile-figures.c',
  'tint-map.c',
)
