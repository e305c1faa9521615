foreach name : ['identify', 'live', 'matching', 'wall']
  test(name,
    executable('test-' + name, 'test-@0@.c'.format(name), 'wall-rig.c', dependencies: support_dep),
    env: test_env,
    protocol: 'tap',
    suite: 'jobs',
    timeout: 300,
  )
endforeach
