fs = import('fs')

test_env = environment({
  'G_TEST_SRCDIR': meson.current_source_dir(),
  'G_TEST_BUILDDIR': meson.current_build_dir(),
  'G_DEBUG': 'fatal-warnings',
  'GIO_USE_VFS': 'local',
  'LC_ALL': 'C.UTF-8',
  'LANGUAGE': '',
  'MULLION_POWER_NOTES': meson.current_build_dir() / 'no-power-notes',
  'XDG_DATA_HOME': meson.current_build_dir() / 'no-user-data',
})

subdir('support')
subdir('tree')
subdir('base')
subdir('protocol')
subdir('sim')
subdir('link')
subdir('site')
subdir('jobs')
subdir('cli')
subdir('mqtt')
subdir('bench')
subdir('cli/watch')
subdir('fuzz')
subdir('soak')
if get_option('gui')
  subdir('gui')
endif
