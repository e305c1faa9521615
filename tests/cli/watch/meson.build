foreach name : soup_dep.found() ? ['watch', 'metrics'] : ['watch']
  test('cli-' + name, python,
    args: [tap, files('test_@0@.py'.format(name))],
    depends: [mullionctl, mullion_sim],
    env: test_env,
    protocol: 'tap',
    suite: 'cli',
    timeout: 600,
  )
endforeach

# These take as long as $MULLION_WATCH_INTERVALS says.
foreach name, possible : {'one': soup_dep.found(), 'many': soup_dep.found() and mosquitto_dep.found()}
  if possible
    benchmark('watch-' + name, python,
      args: [files('../../bench/watching.py'), name],
      depends: [mullionctl, mullion_sim],
      kwargs: bench + {'timeout': 0},
    )
  endif
endforeach
