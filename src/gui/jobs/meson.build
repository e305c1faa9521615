gui_sources += files(
  'confirm-destructive.c',
  'confirm-power-off.c',
  'confirm-profile.c',
  'guarded-write.c',
  'job-bar.c',
  'job-item-row.c',
  'job-runner.c',
  'job-view.c',
  'reset-backup-notice.c',
)
