<claim from="2024-05-06" to="2024-05-08">
  <expense kind="meal" amount="18.10"/>
  <expense kind="hotel" amount="120.20"/>
  <total>138.00</total>
</claim>
