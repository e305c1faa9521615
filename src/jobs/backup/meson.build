core_sources += files(
  'backup-file.c',
  'backup-folder.c',
  'backup-match.c',
  'backup-origin.c',
  'backup.c',
  'clone.c',
  'replacement-watch.c',
  'reset-backup.c',
  'restorable.c',
  'restore.c',
)
