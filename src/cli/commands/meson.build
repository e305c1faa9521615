cli_sources += files(
  'backups.c',
  'clone.c',
  'complete.c',
  'discover.c',
  'lists.c',
  'presets.c',
  'reference.c',
  'settings.c',
  'site.c',
  'status.c',
  'wall-layout.c',
  'wall.c',
)
