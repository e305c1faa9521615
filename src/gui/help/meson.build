gui_sources += files(
  'manual.c',
  'shortcuts-dialog.c',
)
