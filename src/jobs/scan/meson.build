core_sources += files(
  'ip-range.c',
  'probe-rounds.c',
  'scan-connection.c',
  'scan-result.c',
  'scan.c',
)
