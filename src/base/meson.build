core_sources += files(
  'atomic-file.c',
  'batched-list.c',
  'colorimetry.c',
  'csv-writer.c',
  'error.c',
  'file-kind.c',
  'folder-lock.c',
  'hex.c',
  'install-paths.c',
  'json-syntax.c',
  'json.c',
  'spelling.c',
  'task.c',
  'text.c',
  'weekdays.c',
)

subdir('posix')
