core_sources += files(
  'xlsx-package.c',
  'xlsx-reader.c',
  'xlsx-sheet.c',
  'xlsx-styles.c',
)
