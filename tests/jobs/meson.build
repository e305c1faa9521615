foreach path : [
  'detect/test-profile-ranking.c',
  'backup/test-round-trip.c',
  'test-identify.c',
  'test-live.c',
  'test-ownership.c',
  'test-preflight.c',
  'test-steps.c',
  'timers/test-recall-queue.c',
  'timers/test-timer-schedule.c',
  'wall/test-color-match.c',
  'wall/test-wall.c',
]
  name = fs.stem(path).substring(5)
  test(name,
    executable('test-' + name, path, 'wall-rig.c', dependencies: support_dep),
    env: test_env,
    protocol: 'tap',
    suite: 'jobs',
    timeout: 300,
  )
endforeach

subdir('calibration')
