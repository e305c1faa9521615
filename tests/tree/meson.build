# Checks on the source tree and its scripts, rather than on the programs.
foreach name : ['catalogues', 'layers', 'packaging', 'posix', 'potfiles', 'scripts']
  test(name, find_program('/usr/bin/python3'),
    args: ['-B', files('test_@0@.py'.format(name))],
    env: test_env,
    protocol: 'tap',
    suite: 'tree',
    timeout: 300,
  )
endforeach

if get_option('gui')
  desktop_file_validate = find_program('desktop-file-validate', required: false, disabler: true)
  test('desktop-file', desktop_file_validate, args: desktop_file, suite: 'tree')

  appstreamcli = find_program('appstreamcli', required: false, disabler: true)
  validate = ['validate', '--no-net']
  # The project has no home page. Only AppStream 1.0 asks for one, or knows this name.
  if appstreamcli.version().version_compare('>= 1.0')
    validate += '--override=url-homepage-missing=info'
  endif
  test('metainfo', appstreamcli, args: [validate, metainfo_file], suite: 'tree')
endif
