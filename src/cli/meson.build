cli_sources = files(
  'commands.c',
  'display-table.c',
  'main.c',
  'options.c',
  'output.c',
  'run.c',
  'table.c',
  'target.c',
  'wall-grid.c',
)

cli_deps = [core_dep]
cli_args = []

subdir('calibration')
subdir('commands')
subdir('watch')

mullionctl = executable('mullionctl', cli_sources,
  c_args: cli_args,
  dependencies: cli_deps,
  install: true,
)
