<?xml version="1.0" encoding="UTF-8"?>
<timetable xmlns="urn:example:timetable" validFrom="2024-01-15">
  <stop code="AAA-11">
    <name>name</name>
    <platforms>2</platforms>
  </stop>
  <stop code="TWO-32">
    <name>name</name>
    <platforms>2</platforms>
  </stop>
  <trip>
    <call stop="AAA-11" at="09:30:00"/>
    <call stop="AAA-11" at="09:30:00"/>
    <continuesAs>
      <call stop="AAA-11" at="09:30:00"/>
      <call stop="AAA-11" at="09:30:00"/>
    </continuesAs>
  </trip>
</timetable>
