# One price for the month, paid in three parts.
# M is the month billed. Energy in formulas is in MWh, prices in UAH/MWh without VAT.
# "Reading" marks a choice where the offer's wording is open: check it against your contracts.
title: Фіксована ціна

parameters: # a contract can set its own, in a column of the same name
  fixed_price: 3500

planned:
  issue: {day: 22, month: M-1} # Reading
  price:
    - label: Фіксована ціна електричної енергії
      formula: fixed_price
    - label: Тариф на передачу
      formula: transmission
  instalments:
    - {first_day: 1, last_day: 10, due: {day: 10, month: M}}
    - {first_day: 11, last_day: 20, due: {day: 20, month: M}}
    - {first_day: 21, last_day: last, due: {day: last, month: M}}

final:
  issue: {day: 12, month: M+1}
  lines: single
  price:
    - label: Фіксована ціна електричної енергії
      formula: fixed_price
    - label: Тариф на передачу
      formula: transmission
  due: {day: 15, month: M+1, working_days_from_receipt: 5} # the earliest applies

payment:
  general_term_working_days: 5
  move_due_date: back
  receipt_before: any_time # Reading: mail is received when it is sent
  refund_days: 20 # from the consumer's request

forecast:
  declare_by: {day: 15, month: M-1, time: "09:00"}
  amend_until: {hours_before: 3} # two hours before the intraday gate, which closes an hour before delivery
  carry_over: true
  late_first: open_hours # Reading: with not_given, a first forecast that comes late counts for nothing

meter_data:
  incomplete_hours: hold

sanctions:
  nbu_rate_multiple: 2
  penalty_counts_payment_day: true
  planned_invoices: from_own_due_date
  interest_percent: 3
  inflation: true
  term_from_receipt: true # for paying a sanctions invoice

notice:
  non_renewal_days: 21

act:
  title: Акт купівлі-продажу електричної енергії
  # answer_working_days: 5 # the offer sets no term after which silence is acceptance
