# Net billing for a consumer with its own plant: energy taken and energy fed in are priced apart, and set off.
# M is the month billed. Energy in formulas is in MWh, prices in UAH/MWh without VAT.
# These are usual terms for such a contract: check each against your own.
title: Активний споживач (самовиробництво)

parameters: # a contract can set its own, in a column of the same name
  margin: 100
  export_factor: 0.9

final:
  issue: {day: 10, month: M+1}
  lines: by_group
  price:
    - label: Середньозважена ціна РДН
      formula: if(hourly, sum(actual * dam) / volume, dam_average(M))
    - label: Надбавка постачальника
      formula: margin
    - label: Тариф на передачу
      formula: transmission
  charges:
    - {label: Послуги з розподілу, amount: volume * distribution, per: line}
  due: {day: 20, month: M+1}

purchase:
  price:
    - label: Погодинна ціна РДН з коефіцієнтом
      formula: export_factor * sum(export * dam) / export_volume
  due: {day: 15, month: M+1} # by when the supplier pays a surplus
  offset: true # a contract can say otherwise, in the column offset

payment:
  general_term_working_days: 5
  move_due_date: never

meter_data:
  incomplete_hours: hold

sanctions:
  nbu_rate_multiple: 2
  penalty_counts_payment_day: false
  interest_percent: 3
  inflation: true

act:
  title: Акт приймання-передачі електричної енергії
