core_sources += files(
  'codec-check.c',
  'codec-match.c',
  'codec.c',
  'edition.c',
  'field-text.c',
  'field.c',
  'frame-explain.c',
  'frame.c',
  'reassembler.c',
  'recording.c',
  'text-format.c',
  'tiling.c',
  'values-json.c',
  'values.c',
)

subdir('profile')
subdir('vocabulary')
