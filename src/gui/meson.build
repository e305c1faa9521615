gtk_dep = dependency('gtk4', version: '>= 4.8', include_type: 'system')
adwaita_dep = dependency('libadwaita-1', version: '>= 1.2', include_type: 'system')

gui_sources = files(
  'application.c',
  'demo-sensor.c',
  'demo.c',
  'feature-list.c',
  'notifications.c',
  'selection.c',
  'window-state.c',
  'window.c',
)

subdir('backups')
subdir('common')
subdir('display')
subdir('help')
subdir('jobs')
subdir('overview')
subdir('presets')
subdir('sidebar')
subdir('site')
subdir('timers')
subdir('traffic')
subdir('wall')

gui_resources = gnome.compile_resources('gui-resources',
  meson.project_source_root() / 'ui' / 'mullion.gresource.xml',
  source_dir: [meson.project_source_root() / 'ui', meson.project_source_root() / 'data'],
  c_name: 'mln_gui',
)

mullion = executable('mullion', 'main.c', gui_sources, gui_resources,
  c_args: '-DMLN_UI="/org/mullion/Mullion/ui/"',
  dependencies: [core_dep, gtk_dep, adwaita_dep],
  install: true,
)
