fuzz_targets = static_library('fuzz-targets',
  'files.c',
  'mqtt.c',
  'profiles.c',
  'recordings.c',
  'targets.c',
  'typed.c',
  'wire.c',
  'workbook.c',
  dependencies: core_dep.partial_dependency(compile_args: true, includes: true),
)

test('replay',
  executable('test-replay', 'test-replay.c', link_with: fuzz_targets, dependencies: core_dep),
  env: test_env,
  protocol: 'tap',
  suite: 'fuzz',
  timeout: 300,
)

# Needs clang; build-aux/fuzz builds it.
executable('fuzzer', 'fuzzer.c',
  link_with: fuzz_targets,
  dependencies: core_dep,
  link_args: '-fsanitize=fuzzer',
  build_by_default: false,
)
