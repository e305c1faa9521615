foreach name : ['atomic-file', 'colorimetry', 'json', 'spelling', 'text']
  test(name, executable('test-' + name, 'test-@0@.c'.format(name), dependencies: core_dep),
    env: test_env,
    protocol: 'tap',
    suite: 'base',
    timeout: 300,
  )
endforeach
