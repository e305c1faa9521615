<?xml version="1.0" encoding="UTF-8"?>
<schemalist>
  <schema id="org.mullion.Mullion" path="/org/mullion/Mullion/">
    <key name="window-size" type="(ii)">
      <default>(0, 0)</default>
      <summary>Width and height of the window; zeros for the usual size</summary>
    </key>
    <key name="window-maximized" type="b">
      <default>false</default>
      <summary>Whether the window is maximized</summary>
    </key>
    <key name="recent-sites" type="aay">
      <default>[]</default>
      <summary>Paths of the sites opened lately, the latest first</summary>
    </key>
    <key name="selection" type="as">
      <default>[]</default>
      <summary>What was selected in the latest site, such as “display:Boardroom”</summary>
    </key>
    <key name="display-tab" type="s">
      <default>""</default>
      <summary>The tab last chosen on a display’s page, such as “picture”</summary>
    </key>
    <key name="wall-tab" type="s">
      <default>""</default>
      <summary>The tab last chosen on a wall’s page, such as “operate”</summary>
    </key>
  </schema>
</schemalist>
