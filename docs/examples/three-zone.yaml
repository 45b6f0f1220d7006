# A base price times a factor for the time of day: night, peak or the rest.
title: Тризонний тариф

parameters:
  base_price: 5000
  night_factor: 0.4
  peak_factor: 1.5

labels: # what documents call these
  {base_price: базова ціна, night_factor: нічний коефіцієнт, peak_factor: піковий коефіцієнт, zone_factor: коефіцієнт зони доби}
units: {base_price: грн/МВт·год без ПДВ}

# With these, a meter's totals by zone serve as well as its hours.
zones: {night: "23:00-07:00", peak: ["08:00-11:00", "20:00-22:00"], half_peak: ["07:00-08:00", "11:00-20:00", "22:00-23:00"]}

define:
  night: hour >= 23 || hour < 7
  peak: (hour >= 8 && hour < 11) || (hour >= 20 && hour < 22)
  zone_factor: if(night, night_factor, if(peak, peak_factor, 1))

final:
  issue: {day: 12, month: M+1}
  price:
    - label: Електрична енергія за зонами доби
      formula: base_price * sum(actual * zone_factor) / volume
    - label: Тариф на передачу
      formula: transmission
  due: {working_days: 5}

forecast:
  declare_by: {day: 15, month: M-1}
  amend_until: {days_before: 1}
