<?xml version="1.0" encoding="UTF-8"?>
<tileset version="1.8" tiledversion="1.8.2" name="earth" tilewidth="8" tileheight="8" tilecount="8" columns="4">
 <image source="../art/earth.png" width="32" height="16"/>
 <tile id="0">
  <properties>
   <property name="solid" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="1">
  <properties>
   <property name="grip" type="float" value="0.75"/>
   <property name="solid" type="bool" value="true"/>
   <property name="sound" value="rustle"/>
  </properties>
 </tile>
 <tile id="2" type="solid"/>
 <tile id="3">
  <properties>
   <property name="damage" type="int" value="2"/>
   <property name="solid" type="bool" value="false"/>
  </properties>
 </tile>
</tileset>
