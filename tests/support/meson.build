support_lib = static_library('support', 'simulator.c', 'wait.c',
  c_args: '-DMULLION_SIM="@0@"'.format(mullion_sim.full_path()),
  include_directories: include_directories('..'),
  dependencies: core_dep.partial_dependency(compile_args: true, includes: true),
)
# A test that starts the simulator as a child also needs `depends: mullion_sim`.
support_dep = declare_dependency(
  link_with: support_lib,
  include_directories: include_directories('..'),
  dependencies: sim_dep,
)

# test(NAME, python, args: [tap, files('test_x.py')], protocol: 'tap', env: test_env, depends: ...)
python = find_program('/usr/bin/python3', 'python3')
tap = files('tap.py')
test_env.set('MULLION_SIM', mullion_sim.full_path())
test_env.set('MULLIONCTL', mullionctl.full_path())
test_env.prepend('PYTHONPATH', meson.current_source_dir())
test_env.prepend('PATH', meson.current_source_dir() / 'sandbox')
test_env.set('PYTHONDONTWRITEBYTECODE', '1')
