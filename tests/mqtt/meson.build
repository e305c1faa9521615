if mosquitto_dep.found()
  with_broker = {'depends': [mullionctl, mullion_sim], 'env': test_env, 'timeout': 600}

  test('cli-mqtt', python,
    args: [tap, files('test_mqtt.py')],
    protocol: 'tap',
    suite: 'cli',
    kwargs: with_broker,
  )
  benchmark('mqtt', python,
    args: files('bench_command.py'),
    suite: 'speed',
    verbose: true,
    kwargs: with_broker,
  )
endif
