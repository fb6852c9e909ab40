<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/echelon/Echelon">
    <file alias="icons/scalable/apps/org.echelon.Echelon.svg">org.echelon.Echelon.svg</file>
    <file>coverage-rules.ui</file>
    <file>limits-group.ui</file>
    <file>limit-row.ui</file>
    <file>choice-button.ui</file>
    <file>purpose-page.ui</file>
    <file>rules-panel.ui</file>
    <file>result-row.ui</file>
    <file>data-notes.ui</file>
    <file>data-notes-dialog.ui</file>
    <file>menus.ui</file>
    <file>preferences.ui</file>
    <file>radius-row.ui</file>
    <file>results-panel.ui</file>
    <file>import-choices.ui</file>
    <file>import-dialog.ui</file>
    <file>import-summary.ui</file>
    <file>matrix-dialog.ui</file>
    <file>style.css</file>
    <file>trade-off-slider.ui</file>
    <file>travel-group.ui</file>
    <file>icons/scalable/actions/ech-candidates-symbolic.svg</file>
    <file>icons/scalable/actions/ech-crosshair-symbolic.svg</file>
    <file>icons/scalable/actions/ech-fit-symbolic.svg</file>
    <file>icons/scalable/actions/ech-layers-symbolic.svg</file>
    <file>icons/scalable/actions/ech-select-box-symbolic.svg</file>
    <file>icons/scalable/actions/ech-suggest-symbolic.svg</file>
    <file>welcome.ui</file>
    <file>window.ui</file>
    <file>week-view.ui</file>
    <file>workforce-editor.ui</file>
  </gresource>
</gresources>
