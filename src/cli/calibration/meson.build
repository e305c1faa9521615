cli_sources += files(
  'calibration-commands.c',
  'dialogue.c',
  'results.c',
)
