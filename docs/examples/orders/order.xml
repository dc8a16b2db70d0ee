<?xml version="1.0" encoding="UTF-8"?>
<order id="3f2b8c1e-9d4a-4c6b-8e7f-0a1b2c3d4e5f">
  <customer>
    <name>Zoë Example</name>
    <email>zoe@example.com</email>
  </customer>
  <lines sku="00742" quantity="2" price="4.50"/>
  <lines>
    <sku>CAFÉ &amp; CO</sku>
    <quantity>1</quantity>
    <price>129.00</price>
    <gift>true</gift>
  </lines>
  <deliverOn>2027-04-03</deliverOn>
</order>
