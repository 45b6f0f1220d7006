# For a budget institution: no forecast and no prepayment. Give the contract its limit_uah and limit_kwh.
title: Оплата за фактом для бюджетних установ

parameters:
  margin: 1000

final:
  issue: {day: 12, month: M+1}
  price:
    - {label: Середньозважена ціна РДН, formula: dam_average(M)}
    - {label: Надбавка постачальника, formula: margin}
    - {label: Тариф на передачу, formula: transmission}
  due: {working_days_from_receipt: 10}
