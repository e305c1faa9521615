site_sample = static_library('site-sample', 'sample.c',
  dependencies: support_dep.partial_dependency(compile_args: true, includes: true),
)

foreach path : [
  'lists/test-credentials.c',
  'lists/test-csv.c',
  'lists/test-schedules.c',
  'store/test-durability.c',
  'store/test-site-file.c',
  'store/test-store.c',
  'test-setting-search.c',
  'test-site.c',
  'test-wall-layouts.c',
]
  name = fs.stem(path).substring(5)
  test(name,
    executable('test-' + name, path,
      dependencies: support_dep,
      link_with: site_sample,
    ),
    env: test_env,
    protocol: 'tap',
    suite: 'site',
    timeout: 600,
  )
endforeach
