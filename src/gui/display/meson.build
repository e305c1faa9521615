gui_sources += files(
  'display-page.c',
  'power-schedule.c',
  'remote-pad.c',
  'schedule-chart.c',
  'schedule-row.c',
  'search-action.c',
  'search-results.c',
  'setting-group-row.c',
  'setting-row.c',
  'settings-tab.c',
  'state-banner.c',
  'week-chart.c',
)

subdir('editors')
