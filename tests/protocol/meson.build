foreach name : ['frames', 'json', 'manuals', 'profiles', 'text', 'tiling']
  test(name, executable('test-' + name, 'test-@0@.c'.format(name), dependencies: core_dep),
    env: test_env,
    protocol: 'tap',
    suite: 'protocol',
    timeout: 300,
  )
endforeach

test('displays-page', find_program('/usr/bin/python3'),
  args: [files('../../build-aux/displays-page.py'), '--check'],
  suite: 'protocol',
)
