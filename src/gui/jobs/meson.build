gui_sources += files(
  'concern-dialog.c',
  'early-profile-check.c',
  'job-bar.c',
  'job-item-row.c',
  'job-runner.c',
  'job-view.c',
)
