core_sources += files(
  'csv-columns.c',
  'csv-table.c',
  'export.c',
  'import-row.c',
  'import.c',
)
