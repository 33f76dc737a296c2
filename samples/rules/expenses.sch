<?xml version="1.0" encoding="UTF-8"?>
<schema xmlns="http://purl.oclc.org/dsdl/schematron" queryBinding="xslt2">
  <title>Expense claims</title>
  <pattern id="amounts">
    <rule context="claim">
      <let name="sum" value="sum(expense/xs:decimal(@amount))"/>
      <assert id="EX-1" flag="fatal" test="xs:decimal(total) = $sum">The total must be <value-of select="$sum"/>.</assert>
    </rule>
    <rule context="expense">
      <assert id="EX-2" flag="fatal" test="@kind = ('travel', 'meal', 'hotel')">This kind of expense is not paid.</assert>
      <report id="EX-3" flag="warning" test="@amount > 50 and not(@receipt)">An expense over 50 should have a receipt.</report>
    </rule>
  </pattern>
</schema>
