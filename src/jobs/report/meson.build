core_sources += files(
  'report-csv.c',
  'report-html.c',
  'report.c',
)
