- name: raw.customers
  columns:
    id: int
    country: string
- name: raw.orders
  columns:
    id: int
    customer_id: int
    amount: decimal(10,2)
    status: string
