<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="image/qoi">
    <comment>QOI image</comment>
    <acronym>QOI</acronym>
    <expanded-acronym>Quite OK Image</expanded-acronym>
    <alias type="image/x-qoi"/>
    <generic-icon name="image-x-generic"/>
    <magic priority="50">
      <match type="string" offset="0" value="qoif"/>
    </magic>
    <glob pattern="*.qoi"/>
  </mime-type>
</mime-info>
