# The prepayment goes by the contract's own latest final price. A new contract has none, and takes the market's.
title: Передоплата за ціною попереднього місяця

parameters:
  margin: 100

planned:
  issue: {day: 22, month: M-1}
  price:
    - label: Ціна останнього закритого місяця
      formula: first(previous_price, dam_average(M-1, 1, 20) + margin + transmission)
  instalments:
    - due: {day: 25, month: M-1}

final:
  issue: {day: 12, month: M+1}
  lines: by_group
  price:
    - {label: Середньозважена ціна РДН, formula: "if(hourly, sum(actual * dam) / volume, dam_average(M))"}
    - {label: Надбавка постачальника, formula: margin}
    - {label: Тариф на передачу, formula: transmission}
  due: {working_days: 5}

forecast:
  declare_by: {day: 15, month: M-1}
  amend_until: {days_before: 1}
