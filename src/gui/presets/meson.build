gui_sources += files(
  'preset-actions.c',
  'preset-bar.c',
  'preset-form.c',
)
