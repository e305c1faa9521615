core_sources += files(
  'report-calibration.c',
  'report-csv.c',
  'report-html.c',
  'report-job.c',
  'report-page.c',
  'report-presets.c',
  'report-settings.c',
  'report-timers.c',
  'report-walls.c',
  'report.c',
)
