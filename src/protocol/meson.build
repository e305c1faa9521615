core_sources += files(
  'codec.c',
  'field-text.c',
  'field.c',
  'frame-explain.c',
  'frame.c',
  'reassembler.c',
  'recording.c',
  'tiling.c',
  'values-json.c',
  'values.c',
)

subdir('profile')
subdir('vocabulary')
