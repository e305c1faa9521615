gui_sources += files(
  'buttons-editor.c',
  'choice-editor.c',
  'editor.c',
  'entry-editor.c',
  'flags-editor.c',
  'label-editor.c',
  'list-editor.c',
  'slider-editor.c',
  'switch-editor.c',
)
