<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/echelon/Echelon">
    <file>style.css</file>
    <file>travel-group.ui</file>
  </gresource>
</gresources>
