gui_sources += files(
  '../common/save-file.c',
  'details-form.c',
  'overview-columns.c',
  'overview-page.c',
  'report-actions.c',
)
