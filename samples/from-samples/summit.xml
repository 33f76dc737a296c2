<?xml version="1.0" encoding="UTF-8"?>
<station xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" code="112">
  <name>Summit</name>
  <reading at="2026-03-01T06:00:00Z">
    <temperature unit="C">-11.00</temperature>
    <humidity xsi:nil="true"/>
  </reading>
</station>
