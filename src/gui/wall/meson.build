gui_sources += files(
  'bezel-nudge.c',
  'blink-mapper.c',
  'cable-overlay.c',
  'candidates.c',
  'dimmer.c',
  'dropdowns.c',
  'form.c',
  'grid.c',
  'identify.c',
  'layout-undo.c',
  'layout-view.c',
  'operate-view.c',
  'page.c',
  'readback.c',
  'tile.c',
  'view.c',
)

subdir('color')
subdir('test-picture')
subdir('zones')
