profile_resources = gnome.compile_resources('profile-resources', 'profiles.gresource.xml',
  c_name: 'mln_profiles',
)

if get_option('gui')
  desktop_file = i18n.merge_file(
    input: app_id + '.desktop.in',
    output: app_id + '.desktop',
    type: 'desktop',
    po_dir: '../po',
    install: true,
    install_dir: get_option('datadir') / 'applications',
  )
  metainfo_file = i18n.merge_file(
    input: app_id + '.metainfo.xml.in',
    output: app_id + '.metainfo.xml',
    po_dir: '../po',
    install: true,
    install_dir: get_option('datadir') / 'metainfo',
  )
  install_subdir('icons', install_dir: get_option('datadir'))
  install_data(app_id + '.gschema.xml', install_dir: get_option('datadir') / 'glib-2.0' / 'schemas')
  # The window finds this copy when it runs from the build folder.
  compiled_schemas = gnome.compile_schemas(build_by_default: true, depend_files: app_id + '.gschema.xml')
  gnome.post_install(gtk_update_icon_cache: true, glib_compile_schemas: true)
endif

install_man('man/mullionctl.1', 'man/mullion-sim.1')
if get_option('gui')
  install_man('man/mullion.1')
endif
install_data('completion/mullionctl', install_dir: get_option('datadir') / 'bash-completion/completions')
install_data('prometheus/mullion.rules.yml', install_dir: get_option('datadir') / 'mullion/prometheus')

subdir('service')
install_data('prometheus/mullion.rules.yml', install_dir: get_option('datadir') / 'mullion/prometheus')
