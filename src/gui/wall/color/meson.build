gui_sources += files(
  'color-edit-queue.c',
  'color-view.c',
)
