# Each layer adds its files to core_sources. The result knows no widgets.
core_sources = [profile_resources]
subdir('base')
subdir('protocol')
subdir('link')
subdir('site')
subdir('jobs')

core_deps = [gio_dep, json_dep, serial_dep, csv_dep, zip_dep, expat_dep, math_dep]
core_lib = static_library('mullion', core_sources, dependencies: core_deps)
core_dep = declare_dependency(
  link_whole: core_lib,
  include_directories: include_directories('.'),
  dependencies: core_deps,
)

subdir('sim')
subdir('cli')
if get_option('gui')
  subdir('gui')
endif
