<?xml version="1.0" encoding="UTF-8"?>
<network xmlns="http://sndlib.zib.de/network" version="1.0">
 <networkStructure>
  <nodes coordinatesType="geographical">
   <node id="Berlin"><coordinates><x>13.4</x><y>52.52</y></coordinates></node>
   <node id="Hamburg"><coordinates><x>9.99</x><y>53.55</y></coordinates></node>
   <node id="Köln"><coordinates><x>6.96</x><y>50.94</y></coordinates></node>
   <node id="München"><coordinates><x>11.58</x><y>48.14</y></coordinates></node>
  </nodes>
  <links>
   <link id="L1"><source>Berlin</source><target>Hamburg</target></link>
   <link id="L2"><source>Hamburg</source><target>Berlin</target></link>
   <link id="L3"><source>Hamburg</source><target>Köln</target></link>
   <link id="L4"><source>Köln</source><target>Hamburg</target></link>
   <link id="L5"><source>Köln</source><target>München</target></link>
   <link id="L6"><source>München</source><target>Köln</target></link>
   <link id="L7"><source>München</source><target>Berlin</target></link>
   <link id="L8"><source>Berlin</source><target>München</target></link>
   <link id="L9"><source>Berlin</source><target>Köln</target></link>
   <link id="L10"><source>Köln</source><target>Berlin</target></link>
  </links>
 </networkStructure>
 <demands>
  <demand id="D1"><source>Berlin</source><target>Köln</target><demandValue>250</demandValue></demand>
  <demand id="D2"><source>Hamburg</source><target>München</target><demandValue>100</demandValue></demand>
 </demands>
</network>
