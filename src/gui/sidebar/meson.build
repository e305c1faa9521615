gui_sources += files(
  'sidebar-item.c',
  'sidebar-model.c',
  'sidebar-node.c',
  'sidebar-row.c',
  'sidebar.c',
)
