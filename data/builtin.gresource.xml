<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/builtin">
    <file>map/borders-coarse.lines</file>
    <file>map/borders-fine.lines</file>
    <file>map/countries</file>
    <file>map/lakes.lines</file>
    <file>map/land-coarse.lines</file>
    <file>map/land-fine.lines</file>
    <file>map/rivers.lines</file>
    <file>map/states.lines</file>
    <file>map/towns</file>
    <file>samples/milan.tsv</file>
    <file>samples/poland.tsv</file>
    <file>samples/serbia.tsv</file>
  </gresource>
</gresources>
