project('mullion', 'c',
  version: '1.1.0',
  license: 'MIT',
  meson_version: '>= 1.0.0',
  default_options: ['c_std=gnu11', 'warning_level=2', 'buildtype=debugoptimized'],
)

gnome = import('gnome')
i18n = import('i18n')
cc = meson.get_compiler('c')
app_id = 'org.mullion.Mullion'

add_project_arguments(
  cc.get_supported_arguments(
    '-Wno-unused-parameter', '-Wmissing-prototypes', '-Wstrict-prototypes', '-Wshadow',
    '-Wwrite-strings', '-Wformat=2', '-Wvla', '-Wundef',
  ),
  '-D_GNU_SOURCE',
  '-DG_LOG_DOMAIN="Mullion"',
  '-DGETTEXT_PACKAGE="mullion"',
  '-DMLN_APP_ID="@0@"'.format(app_id),
  '-DMLN_VERSION="@0@"'.format(meson.project_version()),
  '-DMLN_LOCALEDIR="@0@"'.format(get_option('prefix') / get_option('localedir')),
  # Debian 12 is the floor; newer libraries must neither warn nor lend newer calls.
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  '-DJSON_VERSION_MIN_REQUIRED=JSON_VERSION_1_6',
  '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
  '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
  '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
  '-DADW_VERSION_MAX_ALLOWED=ADW_VERSION_1_2',
  language: 'c',
)

gio_dep = dependency('gio-2.0', version: '>= 2.74', include_type: 'system')
json_dep = dependency('json-glib-1.0', version: '>= 1.6', include_type: 'system')
serial_dep = dependency('libserialport', include_type: 'system')
csv_dep = cc.find_library('csv', has_headers: ['csv.h'])
zip_dep = dependency('libzip', include_type: 'system')
expat_dep = dependency('expat', include_type: 'system')
math_dep = cc.find_library('m', required: false)

subdir('po')
subdir('data')
subdir('src')
if get_option('gui')
  subdir('docs')
endif
if get_option('tests')
  subdir('tests')
endif
