gui_sources += files(
  'layout-buttons.c',
  'layout-form.c',
  'zone-overlay.c',
  'zone-row.c',
  'zones-view.c',
)
