gui_sources += files(
  'accessible.c',
  'card.c',
  'dialogs.c',
  'form-dialog.c',
  'result-line.c',
  'save-file.c',
  'side-panel-layout.c',
  'state-icon.c',
  'tab-bar.c',
)
