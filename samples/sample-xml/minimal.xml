<?xml version="1.0" encoding="UTF-8"?>
<timetable xmlns="urn:example:timetable" validFrom="2024-01-15">
  <stop code="AAA-11">
    <name>name</name>
  </stop>
  <stop code="TWO-32">
    <name>name</name>
  </stop>
</timetable>
