wraps = []
foreach name : [
  'mln_calibration_job_new',
  'mln_choose_file',
  'mln_job_run_async',
  'mln_scan_run_finish',
  'mln_spotread_new',
]
  wraps += '-Wl,--wrap=' + name
endforeach

walk = executable('walk', 'moves.c', 'sensor.c', 'walk.c', 'widgets.c', gui_resources,
  objects: mullion.extract_objects(gui_sources),
  dependencies: [core_dep, gtk_dep, adwaita_dep],
  link_args: wraps,
)
test('gui-walk', python,
  args: [tap, files('test_walk.py')],
  depends: [walk, mullionctl, mullion_sim, compiled_schemas],
  env: gui_env,
  protocol: 'tap',
  suite: 'gui',
  timeout: 3600,
)
