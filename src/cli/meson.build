cli_sources = files(
  'cmd-backups.c',
  'cmd-clone.c',
  'cmd-complete.c',
  'cmd-presets.c',
  'cmd-finding.c',
  'cmd-reference.c',
  'cmd-settings.c',
  'cmd-site.c',
  'cmd-wall-layout.c',
  'cmd-wall.c',
  'commands.c',
  'main.c',
  'options.c',
  'output.c',
  'run.c',
  'table.c',
  'target.c',
)

mullionctl = executable('mullionctl', cli_sources, dependencies: core_dep, install: true)
