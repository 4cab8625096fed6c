<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-shadowpair-study">
    <comment>ShadowPair study</comment>
    <sub-class-of type="application/json"/>
    <icon name="shadowpair"/>
    <glob pattern="*.shadowpair"/>
  </mime-type>
</mime-info>
