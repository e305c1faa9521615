core_sources += files(
  'cells.c',
  'chains.c',
  'credentials.c',
  'csv-reader.c',
  'export.c',
  'group-cell.c',
  'headings.c',
  'import-address.c',
  'import-notes.c',
  'import-plan.c',
  'import-row.c',
  'import.c',
  'layout-guesses.c',
  'layout.c',
  'other-devices.c',
  'records.c',
  'remarks.c',
  'shared-names.c',
  'sheet-choice.c',
  'sheet.c',
)

subdir('xlsx')
