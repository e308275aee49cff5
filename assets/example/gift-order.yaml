id: ORD-1044
status: shipped
lines:
  - sku: MUG-07
    quantity: 3
    price: 19.99
payment:
  kind: card
  holder: A. Customer
  last4: "4242"
