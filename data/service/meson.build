# systemd looks below lib, whatever the folder of libraries is. The Debian package also installs
# the file "mullion" in /etc/default, where an installation from source would overwrite its edits.
service_unit = configure_file(
  input: 'mullion-watch.service.in',
  output: 'mullion-watch.service',
  configuration: {'bindir': get_option('prefix') / get_option('bindir')},
  install_dir: 'lib/systemd/system',
)
install_data('sysusers.conf', rename: 'mullion.conf', install_dir: 'lib/sysusers.d')
install_data('tmpfiles.conf', rename: 'mullion.conf', install_dir: 'lib/tmpfiles.d')
