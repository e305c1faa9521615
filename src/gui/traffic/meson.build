gui_sources += files(
  'raw-send-bar.c',
  'traffic-pane.c',
)
