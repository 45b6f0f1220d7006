# The hourly market price plus a share of the cost of missing the forecast.
# M is the month billed. Energy in formulas is in MWh, prices in UAH/MWh without VAT.
# "Reading" marks a choice where the offer's wording is open: check it against your contracts.
title: Ціна РДН із часткою небалансів

parameters: # a contract can set its own, in a column of the same name
  imbalance_share: 0.2
  margin_factor: 1.05

define:
  factors: margin_factor * regulatory_factor
  # Reading: the difference keeps its sign. To charge both ways, write abs(forecast - actual).
  deviation: (forecast - actual)

planned:
  issue: {day: 22, month: M-1} # Reading
  price:
    - label: Середньозважена ціна РДН за 1–20 числа попереднього місяця з коефіцієнтами
      formula: dam_average(M-1, 1, 20) * factors # Reading
    - label: Тариф на передачу
      formula: transmission
  instalments:
    - due: {day: 25, month: M-1} # Reading: all of it by the 25th

final:
  issue: {working_day: 5, month: M+1}
  lines: single
  price:
    - label: Погодинна вартість на РДН з коефіцієнтами
      formula: sum(actual * dam) / volume * factors
    - label: Частка небалансів з коефіцієнтами
      formula: imbalance_share * sum(deviation * imbalance) / volume * factors # Reading: at the IMSP
    - label: Тариф на передачу
      formula: transmission
  due: {working_days: 5} # Reading

payment:
  general_term_working_days: 5
  move_due_date: never
  credited_by: "15:00" # later money counts from the next day, where the statement gives the time

forecast:
  declare_by: {working_days_before: 3}
  amend_until: {working_days_before: 2, time: "15:00"}
  carry_over: true # Reading

meter_data:
  incomplete_hours: hold
  spread_monthly_by_forecast: true

sanctions:
  nbu_rate_multiple: 2
  penalty_counts_payment_day: true
  planned_invoices: from_own_due_date
  interest_percent: 0 # Reading
  inflation: false # Reading

act:
  title: Акт приймання-передачі електричної енергії
  # answer_working_days: 5 # the offer sets no term after which silence is acceptance
