foreach name : ['displays', 'faults', 'optics', 'ports', 'program']
  test('sim-' + name, python,
    args: [tap, files('test_@0@.py'.format(name))],
    depends: mullion_sim,
    env: test_env,
    protocol: 'tap',
    suite: 'sim',
    timeout: 300,
  )
endforeach
