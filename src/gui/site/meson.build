gui_sources += files(
  'connection-form.c',
  'csv-actions.c',
  'detect-row.c',
  'display-form.c',
  'edit-actions.c',
  'file-actions.c',
  'groups-form.c',
  'import-columns.c',
  'import-form.c',
  'leave-site.c',
  'save-bar.c',
  'scan-dialog.c',
)
