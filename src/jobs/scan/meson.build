core_sources += files(
  'ip-range.c',
  'scan-connection.c',
  'scan-result.c',
  'scan.c',
)
