<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/mullion/Mullion/demo">
    <file>site.json</file>
  </gresource>
</gresources>
