gui_sources += files(
  'test-picture-form.c',
  'test-picture-window.c',
  'test-picture.c',
)
