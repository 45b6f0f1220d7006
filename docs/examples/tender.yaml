# A tendered price that only an addendum changes, paid after the act.
title: Ціна за результатами закупівлі

parameters:
  fixed_price: 5500

final:
  issue: {day: 12, month: M+1}
  tariff_change: split # a line for each price
  price:
    - {label: Електрична енергія, formula: fixed_price}
    - {label: Тариф на передачу, formula: transmission}
  due: {working_days_from_receipt: 10}
