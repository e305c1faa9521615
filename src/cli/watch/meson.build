soup_dep = dependency('libsoup-3.0', required: get_option('metrics'), include_type: 'system')
mosquitto_dep = dependency('libmosquitto', required: get_option('mqtt'), include_type: 'system')

cli_deps += [soup_dep, mosquitto_dep]
cli_args += [
  '-DMLN_HAVE_METRICS=@0@'.format(soup_dep.found().to_int()),
  '-DMLN_HAVE_MQTT=@0@'.format(mosquitto_dep.found().to_int()),
]

cli_sources += files('watch-command.c')
if soup_dep.found()
  cli_sources += files('metrics-server.c', 'metrics.c')
endif
if mosquitto_dep.found()
  cli_sources += files('mqtt-broker.c', 'mqtt-client.c')
endif
