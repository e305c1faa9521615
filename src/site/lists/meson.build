core_sources += files(
  'credentials.c',
  'csv-columns.c',
  'csv-table.c',
  'export.c',
  'import-row.c',
  'import.c',
)
