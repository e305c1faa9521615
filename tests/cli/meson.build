foreach name : ['advice', 'as_one', 'backups', 'calibration', 'detect', 'editions', 'languages', 'layouts', 'lists', 'offline', 'preflight', 'presets', 'record', 'report', 'scan', 'service', 'settings', 'strangers', 'timers', 'typing', 'walls']
  test('cli-' + name, python,
    args: [tap, files('test_@0@.py'.format(name))],
    depends: [mullionctl, mullion_sim, catalogues],
    env: test_env,
    protocol: 'tap',
    suite: 'cli',
    timeout: 600,
  )
endforeach

test('cli-turns', find_program('env'),
  args: ['SERIAL_SHIM=' + serial_shim.full_path(), python.full_path(), tap, files('test_turns.py')],
  depends: [mullionctl, mullion_sim, serial_shim],
  env: test_env,
  protocol: 'tap',
  suite: 'cli',
  timeout: 600,
)
