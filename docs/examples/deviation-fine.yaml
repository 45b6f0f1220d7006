# A fine for missing the declared volume by more than a tolerance. It bears no VAT, and has an invoice of its own.
title: Фіксована ціна зі штрафом за відхилення

parameters:
  energy_price: 5000
  tolerance: 0.1
  fine_factor: 0.02

labels: {tolerance: допустиме відхилення, fine_factor: ставка штрафу, beyond_tolerance: обсяг понад допустиме відхилення}

define:
  beyond_tolerance: max(0, abs(volume - declared) - tolerance * declared)

final:
  issue: {day: 12, month: M+1}
  price:
    - {label: Електрична енергія, formula: energy_price}
    - {label: Тариф на передачу, formula: transmission}
  charges:
    - label: Штраф за відхилення від заявленого обсягу
      amount: beyond_tolerance * energy_price * fine_factor
      fine: true
  due: {working_days: 5}

sanctions:
  daily_percent: 0.1 # and at most twice the NBU rate
  fine: {percent: 7, after_days: 30}

forecast:
  declare_by: {day: 15, month: M-1}
  amend_until: {days_before: 1}
