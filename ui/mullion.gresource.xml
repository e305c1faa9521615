<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/mullion/Mullion">
    <file>style.css</file>
    <file>demo/backup.json</file>
    <file alias="gtk/help-overlay.ui" preprocess="xml-stripblanks">help-overlay.ui</file>
    <file alias="icons/scalable/apps/org.mullion.Mullion.svg">icons/hicolor/scalable/apps/org.mullion.Mullion.svg</file>
  </gresource>
  <gresource prefix="/org/mullion/Mullion/ui">
    <file preprocess="xml-stripblanks">backups-page.ui</file>
    <file preprocess="xml-stripblanks">block-row.ui</file>
    <file preprocess="xml-stripblanks">console-bar.ui</file>
    <file preprocess="xml-stripblanks">detect-row.ui</file>
    <file preprocess="xml-stripblanks">clone-form.ui</file>
    <file preprocess="xml-stripblanks">display-form.ui</file>
    <file preprocess="xml-stripblanks">display-page.ui</file>
    <file preprocess="xml-stripblanks">drift-dialog.ui</file>
    <file preprocess="xml-stripblanks">entry-editor.ui</file>
    <file preprocess="xml-stripblanks">form-dialog.ui</file>
    <file preprocess="xml-stripblanks">import-form.ui</file>
    <file preprocess="xml-stripblanks">job-bar.ui</file>
    <file preprocess="xml-stripblanks">job-dialog.ui</file>
    <file preprocess="xml-stripblanks">job-view.ui</file>
    <file preprocess="xml-stripblanks">link-form.ui</file>
    <file preprocess="xml-stripblanks">outcome-row.ui</file>
    <file preprocess="xml-stripblanks">overview-page.ui</file>
    <file preprocess="xml-stripblanks">preset-bar.ui</file>
    <file preprocess="xml-stripblanks">preset-form.ui</file>
    <file preprocess="xml-stripblanks">replacement-bar.ui</file>
    <file preprocess="xml-stripblanks">save-bar.ui</file>
    <file preprocess="xml-stripblanks">scan-dialog.ui</file>
    <file preprocess="xml-stripblanks">setting-row.ui</file>
    <file preprocess="xml-stripblanks">sidebar-row.ui</file>
    <file preprocess="xml-stripblanks">sidebar.ui</file>
    <file preprocess="xml-stripblanks">slider-editor.ui</file>
    <file preprocess="xml-stripblanks">state-banner.ui</file>
    <file preprocess="xml-stripblanks">wall-color-view.ui</file>
    <file preprocess="xml-stripblanks">wall-form.ui</file>
    <file preprocess="xml-stripblanks">wall-layout-view.ui</file>
    <file preprocess="xml-stripblanks">wall-operate-view.ui</file>
    <file preprocess="xml-stripblanks">wall-page.ui</file>
    <file preprocess="xml-stripblanks">wall-picture-form.ui</file>
    <file preprocess="xml-stripblanks">wall-view.ui</file>
    <file preprocess="xml-stripblanks">traffic-pane.ui</file>
    <file preprocess="xml-stripblanks">traffic-row.ui</file>
    <file preprocess="xml-stripblanks">window.ui</file>
  </gresource>
</gresources>
