gui_sources += files(
  'details-form.c',
  'overview-columns.c',
  'overview-page.c',
  'report-actions.c',
)
