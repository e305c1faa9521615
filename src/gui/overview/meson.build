gui_sources += files(
  '../common/save-file.c',
  'overview-columns.c',
  'overview-page.c',
  'report-actions.c',
)
