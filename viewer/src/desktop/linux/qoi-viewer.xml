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
  <mime-type type="image/x-qoi+gzip">
    <comment>QOI image (gzip-compressed)</comment>
    <sub-class-of type="application/gzip"/>
    <generic-icon name="image-x-generic"/>
    <glob pattern="*.qoi.gz"/>
  </mime-type>
  <mime-type type="image/x-qoi+zstd">
    <comment>QOI image (Zstandard-compressed)</comment>
    <sub-class-of type="application/zstd"/>
    <generic-icon name="image-x-generic"/>
    <glob pattern="*.qoi.zst"/>
  </mime-type>
  <mime-type type="image/x-qoi+lz4">
    <comment>QOI image (LZ4-compressed)</comment>
    <sub-class-of type="application/x-lz4"/>
    <generic-icon name="image-x-generic"/>
    <glob pattern="*.qoi.lz4"/>
  </mime-type>

  <!-- For thumbnails only, under the names that slicers use. -->
  <mime-type type="text/x.gcode">
    <comment>G-code file</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.gcode"/>
  </mime-type>
  <mime-type type="application/x-bgcode">
    <comment>Binary G-code file</comment>
    <magic priority="50">
      <match type="string" offset="0" value="GCDE\001\000\000\000"/>
    </magic>
    <glob pattern="*.bgcode"/>
  </mime-type>

  <!-- A launcher that names image/png becomes its default wherever none was chosen. One that names only
       a parent type is offered under "Open with", after every program that names the type itself. -->
  <mime-type type="application/x-qoi-convertible">
    <comment>Image that QOI Viewer reads</comment>
  </mime-type>
  <mime-type type="image/bmp"><sub-class-of type="application/x-qoi-convertible"/></mime-type>
  <mime-type type="image/gif"><sub-class-of type="application/x-qoi-convertible"/></mime-type>
  <mime-type type="image/jpeg"><sub-class-of type="application/x-qoi-convertible"/></mime-type>
  <mime-type type="image/png"><sub-class-of type="application/x-qoi-convertible"/></mime-type>
  <mime-type type="image/tiff"><sub-class-of type="application/x-qoi-convertible"/></mime-type>
  <mime-type type="image/vnd.microsoft.icon"><sub-class-of type="application/x-qoi-convertible"/></mime-type>
  <mime-type type="image/webp"><sub-class-of type="application/x-qoi-convertible"/></mime-type>
  <mime-type type="image/x-portable-anymap"><sub-class-of type="application/x-qoi-convertible"/></mime-type>
  <mime-type type="image/x-tga"><sub-class-of type="application/x-qoi-convertible"/></mime-type>
  <mime-type type="image/x-portable-arbitrarymap">
    <comment>PAM image</comment>
    <sub-class-of type="application/x-qoi-convertible"/>
    <glob pattern="*.pam"/>
  </mime-type>
</mime-info>
