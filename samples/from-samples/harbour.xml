<?xml version="1.0" encoding="UTF-8"?>
<station code="007" active="true">
  <name>Harbour</name>
  <phone>+15550100</phone>
  <reading at="2026-03-01T06:00:00Z">
    <temperature unit="C">4.50</temperature>
    <humidity>81</humidity>
  </reading>
  <reading at="2026-03-01T12:00:00Z">
    <temperature unit="C">9.25</temperature>
    <humidity>64</humidity>
    <note>Fog lifted</note>
  </reading>
</station>
