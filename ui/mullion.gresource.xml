<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/mullion/Mullion">
    <file>style.css</file>
    <file>demo/backup.json</file>
    <file alias="icons/scalable/apps/org.mullion.Mullion.svg">icons/hicolor/scalable/apps/org.mullion.Mullion.svg</file>
  </gresource>
  <gresource prefix="/org/mullion/Mullion/ui">
    <file preprocess="xml-stripblanks">backups/backups-page.ui</file>
    <file preprocess="xml-stripblanks">backups/clone-form.ui</file>
    <file preprocess="xml-stripblanks">backups/compare-dialog.ui</file>
    <file preprocess="xml-stripblanks">backups/replacement-bar.ui</file>
    <file preprocess="xml-stripblanks">common/form-dialog.ui</file>
    <file preprocess="xml-stripblanks">display/display-page.ui</file>
    <file preprocess="xml-stripblanks">display/editors/entry-editor.ui</file>
    <file preprocess="xml-stripblanks">display/editors/slider-editor.ui</file>
    <file preprocess="xml-stripblanks">display/setting-group-row.ui</file>
    <file preprocess="xml-stripblanks">display/setting-row.ui</file>
    <file preprocess="xml-stripblanks">display/state-banner.ui</file>
    <file preprocess="xml-stripblanks">help/shortcuts-dialog.ui</file>
    <file preprocess="xml-stripblanks">jobs/job-bar.ui</file>
    <file preprocess="xml-stripblanks">jobs/job-dialog.ui</file>
    <file preprocess="xml-stripblanks">jobs/job-item-row.ui</file>
    <file preprocess="xml-stripblanks">jobs/job-view.ui</file>
    <file preprocess="xml-stripblanks">overview/overview-page.ui</file>
    <file preprocess="xml-stripblanks">presets/preset-bar.ui</file>
    <file preprocess="xml-stripblanks">presets/preset-form.ui</file>
    <file preprocess="xml-stripblanks">sidebar/sidebar-row.ui</file>
    <file preprocess="xml-stripblanks">sidebar/sidebar.ui</file>
    <file preprocess="xml-stripblanks">site/connection-form.ui</file>
    <file preprocess="xml-stripblanks">site/detect-row.ui</file>
    <file preprocess="xml-stripblanks">site/display-form.ui</file>
    <file preprocess="xml-stripblanks">site/import-form.ui</file>
    <file preprocess="xml-stripblanks">site/save-bar.ui</file>
    <file preprocess="xml-stripblanks">site/warning-bar.ui</file>
    <file preprocess="xml-stripblanks">site/scan-dialog.ui</file>
    <file preprocess="xml-stripblanks">timers/timer-form.ui</file>
    <file preprocess="xml-stripblanks">timers/timers-dialog.ui</file>
    <file preprocess="xml-stripblanks">traffic/raw-send-bar.ui</file>
    <file preprocess="xml-stripblanks">traffic/traffic-pane.ui</file>
    <file preprocess="xml-stripblanks">traffic/traffic-row.ui</file>
    <file preprocess="xml-stripblanks">wall/color/calibration-form.ui</file>
    <file preprocess="xml-stripblanks">wall/color/color-tab.ui</file>
    <file preprocess="xml-stripblanks">wall/color/color-view.ui</file>
    <file preprocess="xml-stripblanks">wall/color/results-panel.ui</file>
    <file preprocess="xml-stripblanks">wall/color/sensor-view.ui</file>
    <file preprocess="xml-stripblanks">wall/form.ui</file>
    <file preprocess="xml-stripblanks">wall/layout-view.ui</file>
    <file preprocess="xml-stripblanks">wall/operate-view.ui</file>
    <file preprocess="xml-stripblanks">wall/page.ui</file>
    <file preprocess="xml-stripblanks">wall/test-picture/test-picture-form.ui</file>
    <file preprocess="xml-stripblanks">wall/view.ui</file>
    <file preprocess="xml-stripblanks">wall/zones/zone-row.ui</file>
    <file preprocess="xml-stripblanks">wall/zones/zones-view.ui</file>
    <file preprocess="xml-stripblanks">window.ui</file>
  </gresource>
</gresources>
