# Purchase, both network tariffs and a service fee in one price, paid after the month.
# M is the month billed. Energy in formulas is in MWh, prices in UAH/MWh without VAT.
# "Reading" marks a choice where the offer's wording is open: check it against your contracts.
title: Повна ціна з розподілом

parameters: # no default: each contract sets it, in a column of the same name
  service_fee:

define:
  # Reading: without an entered purchase_price, energy is bought at the line's day-ahead cost.
  purchase: first(purchase_price, if(hourly, sum(actual * dam) / volume, dam_average(M)))

final:
  issue: {day: 10, month: M+1}
  lines: by_group_and_tariff
  price:
    - label: Ціна закупівлі
      formula: purchase + first(purchase_adjustment, 0)
    - label: Тариф на розподіл
      formula: distribution
    - label: Тариф на передачу
      formula: transmission
    - label: Послуги постачальника
      formula: service_fee
  due: {day: 20, month: M+1, working_days_from_receipt: 5} # the earliest applies

payment:
  general_term_working_days: 5
  move_due_date: never
  receipt_before: "16:00" # later, or on a day off, it is received on the next working day
  e_document_receipt: next_working_day

forecast:
  points: hourly # those with a monthly total need none
  declare_by: {day: 10, month: M-1}
  amend_until: {days_before: 5}
  carry_over: true # Reading

meter_data:
  incomplete_hours: previous_month_mean # once a meter fault is recorded

sanctions:
  nbu_rate_multiple: 2
  penalty_counts_payment_day: false # Reading
  part_payments: lower_the_debt # Reading: with count_when_complete, all that was overdue bears sanctions until the last of it is paid
  interest_percent: 3
  inflation: true
  penalty_limit_months: none # until the debt is paid

notice:
  change_days: 30
  objection_working_days: 10
  termination_days: 20
  non_renewal_days: 21

act:
  title: Акт приймання-передачі електричної енергії
  answer_working_days: 5 # after that it is deemed accepted
