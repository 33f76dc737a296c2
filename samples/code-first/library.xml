<?xml version="1.0" encoding="UTF-8"?>
<library xmlns="urn:example:library" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" name="Harbour branch">
  <closedAt xsi:nil="true"/>
  <visits>120450</visits>
  <holdings>
    <holding xsi:type="Book" condition="Worn" id="b1">
      <title>Moby-Dick</title>
      <author>Herman Melville</author>
      <format>paperback</format>
    </holding>
    <holding xsi:type="Film" condition="needs-repair" id="f1">
      <originalTitle>Metropolis</originalTitle>
      <minutes>153</minutes>
    </holding>
  </holdings>
  <loans/>
  <notice xml:lang="en">Closed on Mondays</notice>
</library>
