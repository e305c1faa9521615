gui_env = test_env
gui_env.set('MULLION', mullion.full_path())
gui_env.prepend('PYTHONPATH', meson.current_source_dir())

foreach path : [
  'backups/test_backups.py',
  'display/test_controls.py',
  'display/test_many.py',
  'display/test_search.py',
  'help/test_manual.py',
  'overview/test_overview.py',
  'presets/test_presets.py',
  'site/test_finding.py',
  'site/test_leaving.py',
  'site/test_lists.py',
  'site/test_sharing.py',
  'site/test_site.py',
  'site/test_warnings.py',
  'timers/test_timers.py',
  'test_demo.py',
  'test_languages.py',
  'test_narrow.py',
  'test_stories.py',
  'test_window.py',
  'wall/test_calibration.py',
  'wall/test_wall.py',
  'wall/test_zones.py',
]
  name = fs.stem(path).substring(5)
  test('gui-' + name, python,
    args: [tap, files(path)],
    protocol: 'tap',
    env: gui_env,
    suite: 'gui',
    timeout: 900,
    depends: [mullion, mullionctl, mullion_sim, compiled_schemas, catalogues, manual],
  )
endforeach

subdir('walk')

turn_timer = shared_module('turn-timer', 'turn-timer.c', dependencies: cc.find_library('dl', required: false))
gui_env.set('MULLION_TURN_TIMER', turn_timer.full_path())
benchmark('window', python,
  args: files('bench_window.py'),
  env: gui_env,
  timeout: 600,
  depends: [mullion, mullion_sim, turn_timer],
)
