<?xml version="1.0" encoding="UTF-8"?>
<!-- Plain .png, .img, .vm and .asm belong to other programs, so they have no pattern here. -->
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-bakebox-cartridge">
    <comment>Bakebox cartridge</comment>
    <sub-class-of type="image/png"/>
    <icon name="bakebox"/>
    <glob pattern="*.cart.png" weight="80"/>
    <glob pattern="*.bakebox" weight="80"/>
    <!-- Browsers and file managers number a copy before its last extension. GLib tries no pattern with a second
         wildcard once *.png has matched, so each is spelt out. -->
    <glob pattern="*.cart (1).png" weight="80"/>
    <glob pattern="*.cart (2).png" weight="80"/>
    <glob pattern="*.cart (3).png" weight="80"/>
    <glob pattern="*.cart (4).png" weight="80"/>
    <glob pattern="*.cart (5).png" weight="80"/>
    <glob pattern="*.cart (6).png" weight="80"/>
    <glob pattern="*.cart (7).png" weight="80"/>
    <glob pattern="*.cart (8).png" weight="80"/>
    <glob pattern="*.cart (9).png" weight="80"/>
    <glob pattern="*.cart(1).png" weight="80"/>
    <glob pattern="*.cart(2).png" weight="80"/>
    <glob pattern="*.cart(3).png" weight="80"/>
    <glob pattern="*.cart(4).png" weight="80"/>
    <glob pattern="*.cart(5).png" weight="80"/>
    <glob pattern="*.cart(6).png" weight="80"/>
    <glob pattern="*.cart(7).png" weight="80"/>
    <glob pattern="*.cart(8).png" weight="80"/>
    <glob pattern="*.cart(9).png" weight="80"/>
    <glob pattern="*.cart (copy).png" weight="80"/>
    <magic priority="80">
      <match type="string" offset="0" value="\x89PNG">
        <match type="string" offset="37" value="baKe"/>
      </match>
    </magic>
  </mime-type>
  <mime-type type="application/x-bakebox-program">
    <comment>Bakebox program</comment>
    <icon name="bakebox"/>
    <glob pattern="*.vkbc"/>
    <magic priority="80">
      <match type="string" offset="0" value="\x94\xa7BAKERVM"/>
    </magic>
  </mime-type>
  <mime-type type="text/x-bakebox-source">
    <comment>Bakebox source</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.yeast"/>
    <glob pattern="*.basm"/>
    <glob pattern="*.copper"/>
    <glob pattern="*.vkasm"/>
  </mime-type>
</mime-info>
