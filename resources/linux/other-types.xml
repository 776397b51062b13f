<?xml version="1.0" encoding="utf-8"?>
<!-- Other programs' files that the app opens. The low weight lets any other definition win. -->
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="text/x-hex">
    <comment>Intel HEX firmware</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.hex" weight="10"/>
    <glob pattern="*.ihx" weight="10"/>
  </mime-type>
  <mime-type type="application/x-smartrf-studio">
    <comment>SmartRF Studio project</comment>
    <glob pattern="*.srfs[0-9]*" weight="10"/>
  </mime-type>
</mime-info>
