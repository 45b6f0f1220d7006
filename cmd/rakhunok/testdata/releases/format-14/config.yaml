# A sample supplier.
first_month: "2026-09"
supplier:
  name: ТОВ «Зразок Енерго»
  edrpou: "99000011"
  vat_number: "990000126554"
  address: 01001, м. Київ, вул. Зразкова, 1
  phone: "+380440000000"
  email: billing@example.com
  website: https://example.com
  signatory: Директор
  energy_account: {iban: UA023004650000026034000000001, bank: АТ «Зразок Банк»}
  general_account: {iban: UA263004650000026007000000002, bank: АТ «Зразок Банк»}
vat:
  method: cash
  tax_office: "2655"
  author: {name: Головний бухгалтер, tax_number: "1234567899"}
  service_codes: {Послуги з розподілу: "35.13"}

# The sample prices and rates are made up, so the daemon must not mix real ones in.
schedule: {prices: off, rates: off}
