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
  'engine/test-stand-ins.c',
  'engine/test-writes.c',
  'sensor/test-spotread.c',
  'test-address.c',
  'test-wake-on-lan.c',
  'transport/test-device-servers.c',
  'transport/test-network.c',
  'transport/test-telnet.c',
]
  name = fs.stem(path).substring(5)
  test('link-' + name, executable('test-' + name, path, dependencies: rig_dep),
    env: test_env,
    kwargs: link_test,
  )
endforeach

# Each of these stands in for one function.
foreach name, function : {
  'adapters': 'mln_serial_device_close',
  'neighbors': 'mln_network_read_neighbor_table',
}
  test('link-' + name,
    executable('test-' + name, 'transport/test-@0@.c'.format(name),
      dependencies: rig_dep,
      link_args: '-Wl,--wrap=' + function,
    ),
    env: test_env,
    kwargs: link_test,
  )
endforeach

test('link-fixed-bytes', python,
  args: [tap, files('test_stand_ins.py')],
  depends: mullionctl,
  env: test_env,
  kwargs: link_test,
)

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
