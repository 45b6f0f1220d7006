# What the supplier paid for the consumer's energy, times a factor K.
# M is the month billed. Energy in formulas is in MWh, prices in UAH/MWh without VAT.
# "Reading" marks a choice where the offer's wording is open: check it against your contracts.
title: Вартість закупівлі з коефіцієнтом

parameters: # no defaults: a contract sets k, or else all three tiers
  k:
  k_small:
  k_medium:
  k_large:

series: # optional, from `import series`; shares are of each hour's forecast
  - bilateral_hour_share
  - bilateral_hour_price
  - intraday_share
  - intraday_price

define:
  # Reading: without k, the tier follows the declared volume in the planned price
  # and the metered one in the actual price.
  k_applied: first(k, if(volume < 500, k_small, if(volume < 1000, k_medium, k_large)))
  share: first(bilateral_share, 0)
  # Reading: without its series, a bilateral purchase has one monthly share and price, and the rest is bought day-ahead.
  by_hour: given(bilateral_hour_share) || given(bilateral_hour_price) || given(intraday_share)
  hour_share: if(given(bilateral_hour_share), bilateral_hour_share, share)
  hour_price: if(given(bilateral_hour_price), bilateral_hour_price, bilateral_price)
  hour_bilateral: if(hour_share > 0, forecast * hour_share * hour_price, 0)
  hour_intraday: if(given(intraday_share), intraday_share * (intraday_price - dam), 0)
  bilateral: if(by_hour, sum(hour_bilateral), if(share > 0, share * sum(forecast) * bilateral_price, 0))
  market: if(by_hour, sum(forecast * ((1 - hour_share) * dam + hour_intraday)), (1 - share) * sum(forecast * dam))
  traded: if(by_hour, sum(forecast * (1 - hour_share)), (1 - share) * sum(forecast))
  deviations: sum((actual - forecast) * if(actual > forecast, shortage_price, surplus_price))
  fees: operator_tariff * traded + operator_fee * volume / supplier_volume

planned:
  issue: {day: 5, month: M}
  price:
    - label: Середньозважена ціна РДН попереднього місяця з коефіцієнтом
      formula: k_applied * dam_average(M-1) # Reading: the day-ahead average
    - label: Тариф на передачу з коефіцієнтом
      formula: k_applied * transmission
  instalments:
    - {share: 0.5, due: {day: 10, month: M}}

final:
  issue: {day: 12, month: M+1}
  lines: single
  price:
    - label: Закупівля за двосторонніми договорами
      formula: bilateral / volume
    - label: Закупівля на РДН
      formula: market / volume
    - label: Відхилення від прогнозу
      formula: deviations / volume
    - label: Послуги оператора ринку
      formula: fees / volume
    - label: Надбавка постачальника за коефіцієнтом
      formula: (bilateral + market + deviations + fees) / volume * (k_applied - 1)
    - label: Тариф на передачу
      formula: transmission # Reading: part of the price
  due: {day: 15, month: M+1, days_from_receipt: 5, working_days_from_receipt: 5} # the earliest applies

payment:
  general_term_working_days: 5
  move_due_date: never
  receipt_before: any_time # Reading: mail is received when it is sent

forecast:
  declare_by: {day: 6, month: M-1}
  amend_until: {working_days_before: 2}
  accept_until: {days_before: 1, time: "15:00"} # with import --accept late
  emergency_until: {hours_before: 2} # with import --accept emergency
  carry_over: true # Reading
  annual_by: {day: 1, month: 12} # a reminder of the coming year's forecast

meter_data:
  incomplete_hours: hold
  spread_monthly_by_forecast: true

sanctions:
  nbu_rate_multiple: 2
  penalty_counts_payment_day: true
  planned_invoices: after_final_due_date # Reading: the offer speaks of energy received
  interest_percent: 0 # Reading
  inflation: false # Reading

notice:
  non_renewal_days: 20

act:
  title: Акт приймання-передавання електричної енергії
  # answer_working_days: 5 # the offer sets no term after which silence is acceptance
