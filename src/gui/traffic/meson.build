gui_sources += files(
  'raw-send-bar.c',
  'record-action.c',
  'traffic-pane.c',
)
