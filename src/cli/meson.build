cli_sources = files(
  'commands.c',
  'display-table.c',
  'main.c',
  'options.c',
  'output.c',
  'run.c',
  'table.c',
  'target.c',
)

subdir('commands')

mullionctl = executable('mullionctl', cli_sources, dependencies: core_dep, install: true)
