# The market price, and a charge only for what falls outside ±10% of each hour's forecast.
title: Ціна РДН із допустимим відхиленням

parameters:
  margin: 100
  band: 0.1

labels: {band: допустиме відхилення, above: перебір понад допустиме, below: недобір понад допустиме}

define:
  above: max(actual - forecast * (1 + band), 0)
  below: max(forecast * (1 - band) - actual, 0)

final:
  issue: {day: 12, month: M+1}
  price:
    - label: Середньозважена ціна РДН
      formula: sum(actual * dam) / volume
    - label: Відхилення понад допустиме
      formula: sum(above * (shortage_price - dam) + below * (dam - surplus_price)) / volume
    - label: Надбавка постачальника
      formula: margin
    - label: Тариф на передачу
      formula: transmission
  due: {working_days: 5}

forecast:
  declare_by: {day: 15, month: M-1}
  amend_until: {days_before: 1}
