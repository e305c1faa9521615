# What a program of the "threads" suite needs under ThreadSanitizer.
tsan_dep = []
if 'thread' in get_option('b_sanitize')
  wraps = []
  foreach name : [
    'atomic_rc_box_release_full', 'free', 'mutex_lock', 'mutex_unlock', 'object_unref',
    'once_init_enter', 'once_init_leave', 'task_new', 'task_return_pointer',
  ]
    wraps += '-Wl,--wrap=g_' + name
  endforeach
  tsan_dep = declare_dependency(sources: files('tsan-glib.c'), link_args: wraps)
else
  # Never built; it puts the file where clang-tidy finds it.
  static_library('tsan-glib', 'tsan-glib.c', dependencies: gio_dep, build_by_default: false)
endif

soak = executable('soak', 'actor.c', 'dice.c', 'ledger.c', 'soak.c', 'world.c',
  dependencies: [support_dep, tsan_dep],
)
test('soak', soak, env: test_env, protocol: 'tap', suite: ['soak', 'threads'], timeout: 600)
benchmark('soak', soak, args: '100000', env: test_env, suite: 'soak', timeout: 1800)

test('limits', python,
  args: [tap, files('test_limits.py')],
  depends: [mullionctl, mullion_sim],
  env: test_env,
  protocol: 'tap',
  suite: 'soak',
  timeout: 600,
)
