<?xml version="1.0" encoding="UTF-8"?>
<!-- A window manager that gives new windows the focus and takes no key or click for itself. -->
<openbox_config xmlns="http://openbox.org/3.4/rc">
  <desktops><number>2</number><popupTime>0</popupTime></desktops>
  <keyboard/>
  <mouse/>
  <applications>
    <application class="*"><focus>yes</focus></application>
  </applications>
</openbox_config>
