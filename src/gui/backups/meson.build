gui_sources += files(
  'backup-actions.c',
  'backup-jobs.c',
  'backup-store.c',
  'backups-page.c',
  'clone-form.c',
  'compare-dialog.c',
  'replacement-bar.c',
)
