foreach path : [
  'profile/test-loader.c',
  'profile/test-profiles.c',
  'test-editions.c',
  'test-frames.c',
  'test-manuals.c',
  'test-sicp2-frames.c',
  'test-tiling.c',
]
  name = fs.stem(path).substring(5)
  test(name, executable('test-' + name, path, dependencies: core_dep),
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
