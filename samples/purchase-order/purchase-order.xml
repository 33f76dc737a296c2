<?xml version="1.0" encoding="UTF-8"?>
<purchaseOrder xmlns="urn:example:orders" orderDate="2026-03-09">
  <shipTo>
    <name>Café Nord &amp; Co.</name>
    <street>14 Harbour Row</street>
    <city>Portland</city>
    <zip>04101</zip>
  </shipTo>
  <comment>Ring at the side door.</comment>
  <items>
    <item partNum="310-KT">
      <productName>Kettle</productName>
      <quantity>2</quantity>
      <USPrice>54.50</USPrice>
    </item>
    <item partNum="772-CP">
      <productName>Espresso cup</productName>
      <quantity>24</quantity>
      <USPrice>3.10</USPrice>
      <shipDate>2026-03-16</shipDate>
    </item>
  </items>
</purchaseOrder>
