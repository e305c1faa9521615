sim_sources = files(
  'build.c',
  'commands.c',
  'simulator.c',
)

subdir('display')
subdir('io')
subdir('optics')

sim_lib = static_library('mullion-sim', sim_sources,
  dependencies: core_dep.partial_dependency(compile_args: true, includes: true),
)
sim_dep = declare_dependency(link_with: sim_lib, dependencies: core_dep)

demo_resources = gnome.compile_resources('demo-resources',
  meson.project_source_root() / 'data/demo/demo.gresource.xml',
  source_dir: meson.project_source_root() / 'data/demo',
  c_name: 'mln_demo',
)
mullion_sim = executable('mullion-sim', 'main.c', 'options.c', demo_resources,
  dependencies: sim_dep,
  install: true,
)
