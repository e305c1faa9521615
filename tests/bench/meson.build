# Speed is measured, never tested: a benchmark fails only if the work itself goes wrong.
bench = {'env': test_env, 'suite': 'speed', 'timeout': 1200, 'verbose': true}

foreach name : ['wire', 'fleet', 'scale', 'report', 'scan']
  benchmark(name, python,
    args: [files('speed.py'), name],
    depends: [mullionctl, mullion_sim],
    kwargs: bench,
  )
endforeach

benchmark('turns', python,
  args: files('turns.py'),
  depends: [mullionctl, mullion_sim],
  kwargs: bench,
)

benchmark('as-one', python,
  args: files('as_one.py'),
  depends: [mullionctl, mullion_sim],
  kwargs: bench,
)

benchmark('hand', executable('bench-hand', 'bench-hand.c', dependencies: support_dep),
  depends: mullion_sim,
  kwargs: bench,
)
