# The manual that F1 opens. The window finds this copy when it runs from the build folder.
cmark = find_program('cmark-gfm', required: false)
manual = []
if cmark.found()
  manual = custom_target('manual',
    output: 'manual',
    depfile: 'manual.d',
    command: [find_program('../build-aux/make-manual.py'), cmark, '@OUTPUT@', '@DEPFILE@'],
    build_by_default: true,
    install: true,
    install_dir: get_option('datadir') / 'mullion',
  )
else
  warning('cmark-gfm is missing, so the window will have no manual.')
endif
