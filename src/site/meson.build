core_sources += files(
  'calibration-record.c',
  'connection.c',
  'details.c',
  'name.c',
  'preset.c',
  'site-edit.c',
  'site-remove.c',
  'site-select.c',
  'site-work.c',
  'site.c',
  'wall-cabling.c',
  'wall-held.c',
  'wall-layout.c',
  'wall-plan.c',
  'wall-rotation.c',
  'wall.c',
)

subdir('lists')
subdir('display')
subdir('store')
subdir('timers')
