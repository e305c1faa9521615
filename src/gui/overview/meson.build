gui_sources += files(
  'overview-columns.c',
  'overview-page.c',
  'report-actions.c',
)
