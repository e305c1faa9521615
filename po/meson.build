# The programs find these when they run from the build folder.
catalogues = i18n.gettext(meson.project_name(), preset: 'glib')[0]
