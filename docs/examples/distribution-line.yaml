# Three prepayments of 30%, with distribution as a line of its own on every invoice.
# Where the points' distribution tariffs differ, the forecast must come by point.
title: Фіксована ціна з оплатою розподілу через постачальника

parameters:
  energy_price: 8200

planned:
  issue: {day: 1, month: M}
  price:
    - {label: Електрична енергія, formula: energy_price}
    - {label: Тариф на передачу, formula: transmission}
  charges:
    - {label: Послуги з розподілу, amount: volume * distribution, per: line}
  instalments:
    - {share: 0.3, due: {day: 10, month: M}}
    - {share: 0.3, due: {day: 20, month: M}}
    - {share: 0.3, due: {day: 30, month: M}}

final:
  issue: {day: 5, month: M+1}
  lines: by_group_and_tariff
  price:
    - {label: Електрична енергія, formula: energy_price}
    - {label: Тариф на передачу, formula: transmission}
  charges:
    - {label: Послуги з розподілу, amount: volume * distribution, per: line}
  due: {day: 10, month: M+1}

payment:
  move_due_date: forward

forecast:
  declare_by: {day: 15, month: M-1}
  amend_until: {days_before: 1}
