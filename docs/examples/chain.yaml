# A line for each shop. One with a day and night meter pays by zone, and any other a flat price.
title: Мережа магазинів

parameters:
  flat_price: 5500
  day_price: 6217.94
  night_price: 3625.86

labels: {flat_price: єдина ціна, day_price: денна ціна, night_price: нічна ціна}
units: {flat_price: грн/МВт·год без ПДВ, day_price: грн/МВт·год без ПДВ, night_price: грн/МВт·год без ПДВ}

zones: {day: "07:00-23:00", night: "23:00-07:00"}

final:
  issue: {day: 12, month: M+1}
  lines: by_site
  price:
    - label: Електрична енергія
      formula: if(zoned, sum(actual * if(hour >= 23 || hour < 7, night_price, day_price)) / volume, flat_price)
    - {label: Тариф на передачу, formula: transmission}
  due: {working_days: 5}
