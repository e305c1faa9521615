site_sample = static_library('site-sample', 'sample.c',
  dependencies: core_dep.partial_dependency(compile_args: true, includes: true),
)

foreach name : ['csv', 'durability', 'site', 'site-file', 'store']
  test(name,
    executable('test-' + name, 'test-@0@.c'.format(name),
      dependencies: core_dep,
      link_with: site_sample,
    ),
    env: test_env,
    protocol: 'tap',
    suite: 'site',
    timeout: 600,
  )
endforeach
