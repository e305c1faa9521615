core_sources += files(
  'calibration-job.c',
  'calibration-options.c',
  'calibration-undo.c',
  'calibration.c',
  'closed-loop.c',
  'light-text.c',
  'panel-model.c',
  'tile-changes.c',
  'tile-readings.c',
  'tile-visit.c',
  'wall-target.c',
)
