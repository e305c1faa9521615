gui_env = test_env
gui_env.set('MULLION', mullion.full_path())
gui_env.prepend('PYTHONPATH', meson.current_source_dir())

foreach name : [
  'controls',
  'many',
  'site',
  'wall',
]
  test('gui-' + name, python,
    args: [tap, files('test_@0@.py'.format(name))],
    protocol: 'tap',
    env: gui_env,
    suite: 'gui',
    timeout: 900,
    depends: [mullion, mullion_sim, compiled_schemas],
  )
endforeach
