<?xml version="1.0" encoding="UTF-8"?>
<schemalist>
  <enum id="org.echelon.Echelon.Style">
    <value nick="system" value="0"/>
    <value nick="light" value="1"/>
    <value nick="dark" value="2"/>
  </enum>
  <enum id="org.echelon.Echelon.BaseMap">
    <value nick="built-in" value="0"/>
    <value nick="streets" value="1"/>
    <value nick="file" value="2"/>
  </enum>
  <schema id="org.echelon.Echelon" path="/org/echelon/Echelon/">
    <key name="miles" type="b">
      <default>false</default>
      <summary>Show distances in miles</summary>
    </key>
    <key name="style" enum="org.echelon.Echelon.Style">
      <default>'system'</default>
      <summary>Light or dark style</summary>
    </key>
    <key name="solve-as-i-edit" type="b">
      <default>true</default>
      <summary>Solve again after each edit</summary>
    </key>
    <key name="base-map" enum="org.echelon.Echelon.BaseMap">
      <default>'built-in'</default>
      <summary>The map under the plan</summary>
    </key>
    <key name="tile-url" type="s">
      <default>'https://tile.openstreetmap.org/{z}/{x}/{y}.png'</default>
      <summary>Where street tiles come from</summary>
    </key>
    <key name="mbtiles-path" type="ay">
      <default>b''</default>
      <summary>The file of tiles to show</summary>
    </key>
    <key name="recent-files" type="aay">
      <default>[]</default>
      <summary>Projects that were open lately, the latest first</summary>
    </key>
    <key name="window-width" type="i">
      <default>1280</default>
      <summary>The window's width</summary>
    </key>
    <key name="window-height" type="i">
      <default>720</default>
      <summary>The window's height</summary>
    </key>
    <key name="window-maximized" type="b">
      <default>false</default>
      <summary>Whether the window fills the screen</summary>
    </key>
    <key name="show-rules" type="b">
      <default>true</default>
      <summary>Show the rules panel</summary>
    </key>
    <key name="show-results" type="b">
      <default>true</default>
      <summary>Show the results panel</summary>
    </key>
    <key name="show-tables" type="b">
      <default>false</default>
      <summary>Show the tables under the map</summary>
    </key>
    <key name="show-legend" type="b">
      <default>true</default>
      <summary>Show the legend on the map</summary>
    </key>
    <key name="picture-width" type="i">
      <range min="320" max="8000"/>
      <default>1920</default>
      <summary>The width of exported pictures, in pixels</summary>
    </key>
    <key name="picture-height" type="i">
      <range min="240" max="8000"/>
      <default>1200</default>
      <summary>The height of exported pictures, in pixels</summary>
    </key>
    <key name="picture-of-view" type="b">
      <default>false</default>
      <summary>Export pictures of the view on screen, and not of the whole map</summary>
    </key>
    <key name="decimal-commas" type="b">
      <default>false</default>
      <summary>Export CSV with semicolons and decimal commas</summary>
    </key>
  </schema>
</schemalist>
