# The day-ahead market's price plus a margin, prepaid in full.
# M is the month billed. Energy in formulas is in MWh, prices in UAH/MWh without VAT.
# "Reading" marks a choice where the offer's wording is open: check it against your contracts.
title: Ціна РДН із надбавкою постачальника

parameters: # a contract can set its own, in a column of the same name
  margin: 100

planned:
  issue: {day: 22, month: M-1}
  price:
    - label: Середньозважена ціна РДН за 1–20 числа попереднього місяця
      formula: dam_average(M-1, 1, 20) # Reading: "as of the 20th" means delivery days 1 to 20
    - label: Надбавка постачальника
      formula: margin
    - label: Тариф на передачу
      formula: transmission
  instalments:
    - due: {day: 25, month: M-1}

final:
  issue: {day: 12, month: M+1}
  lines: by_group
  price:
    - label: Середньозважена ціна РДН
      formula: if(hourly, sum(actual * dam) / volume, dam_average(M))
    - label: Надбавка постачальника
      formula: margin
    - label: Тариф на передачу
      formula: transmission
  due: {day: 15, month: M+1, working_days_from_receipt: 3} # the earliest applies

payment:
  general_term_working_days: 3
  move_due_date: back
  receipt_before: any_time # mail is received when it is sent
  refund_days: 5 # from the consumer's request

forecast:
  declare_by: {day: 15, month: M-1, time: "09:00"}
  amend_until: {days_before: 1, time: "08:00"}
  carry_over: true
  late_first: open_hours # Reading: with not_given, a first forecast that comes late counts for nothing

meter_data:
  incomplete_hours: bill_as_group_b

sanctions:
  nbu_rate_multiple: 2
  penalty_counts_payment_day: false # Reading
  planned_invoices: after_final_due_date # Reading: the offer speaks of energy received
  interest_percent: 3
  inflation: true
  term_from_receipt: true # for paying a sanctions invoice

act:
  title: Акт передачі-прийому електричної енергії
  # answer_working_days: 5 # the offer sets no term after which silence is acceptance
