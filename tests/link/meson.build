rig_dep = declare_dependency(
  link_with: static_library('rig', 'rig.c',
    dependencies: support_dep.partial_dependency(compile_args: true, includes: true),
  ),
  include_directories: '.',
  dependencies: support_dep,
)
link_test = {'protocol': 'tap', 'suite': 'link', 'timeout': 300}

foreach path : [
  'engine/test-replies.c',
  'engine/test-request-queue.c',
  'engine/test-settings.c',
  'engine/test-writes.c',
  'test-address.c',
  'transport/test-network.c',
]
  name = fs.stem(path).substring(5)
  test('link-' + name, executable('test-' + name, path, dependencies: rig_dep),
    env: test_env,
    kwargs: link_test,
  )
endforeach

dl_dep = dependency('dl')
test('link-host-lookup',
  executable('test-host-lookup', 'transport/test-host-lookup.c', dependencies: [rig_dep, dl_dep]),
  env: test_env,
  kwargs: link_test,
)

serial_shim = shared_module('serial-shim', 'transport/serial-shim.c', dependencies: dl_dep)
test_serial = executable('test-serial', 'transport/test-serial.c',
  dependencies: [rig_dep, dl_dep],
  export_dynamic: true,
)
test('link-serial', test_serial, env: test_env, kwargs: link_test)
test('link-libserialport', find_program('env'),
  args: ['LD_PRELOAD=' + serial_shim.full_path(), test_serial, 'libserialport'],
  depends: serial_shim,
  env: test_env,
  kwargs: link_test,
)
