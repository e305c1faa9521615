foreach name : ['identify', 'matching', 'wall']
  test(name,
    executable('test-' + name, 'test-@0@.c'.format(name), 'wall-rig.c', dependencies: support_dep),
    env: test_env,
    protocol: 'tap',
    suite: 'jobs',
    timeout: 300,
  )
endforeach
test('live', executable('test-live', 'test-live.c', dependencies: support_dep),
  env: test_env,
  protocol: 'tap',
  suite: 'jobs',
  timeout: 300,
)
