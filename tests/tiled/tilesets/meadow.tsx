<?xml version="1.0" encoding="UTF-8"?>
<tileset version="1.8" tiledversion="1.8.2" name="meadow" tilewidth="12" tileheight="12" spacing="3" margin="2" tilecount="12" columns="4">
 <image source="../art/meadow.png" trans="ff00ff" width="73" height="44"/>
</tileset>
