<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/mullion/Mullion">
    <file>profiles/a6-signage.json</file>
    <file>profiles/agneovo-ifp.json</file>
    <file>profiles/agneovo-smq.json</file>
    <file>profiles/iiyama-prolite.json</file>
    <file>profiles/philips-sicp1.json</file>
    <file>profiles/philips-sicp2.json</file>
    <file>profiles/planar-simplicity.json</file>
    <file>report.css</file>
  </gresource>
</gresources>
