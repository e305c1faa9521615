calibration_tests = {
  'calibration': ['test-calibration.c', 'stand-in-sensor.c', '../wall-rig.c'],
  'calibration-solver': ['test-solver.c', 'model-wall.c'],
}
foreach name, sources : calibration_tests
  test(name, executable('test-' + name, sources, dependencies: support_dep),
    env: test_env,
    protocol: 'tap',
    suite: 'jobs',
    timeout: 300,
  )
endforeach

benchmark('calibration-walls',
  executable('bench-calibration', 'bench-calibration.c', 'model-wall.c', dependencies: support_dep),
  env: test_env,
  suite: 'speed',
  timeout: 1200,
  verbose: true,
)
