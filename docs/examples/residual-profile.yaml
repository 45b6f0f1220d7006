# Group B pays day-ahead prices weighted by the operator's residual load, which comes by `import series`.
title: Ціна РДН за залишковим графіком для групи «Б»

parameters:
  margin: 100

series: [profile]
labels: {profile: залишковий графік}
units: {profile: безрозмірна величина}

final:
  issue: {day: 12, month: M+1}
  lines: by_group
  price:
    - label: Середньозважена ціна РДН
      formula: if(hourly, sum(actual * dam) / volume, sum(profile * dam) / sum(profile))
    - {label: Надбавка постачальника, formula: margin}
    - {label: Тариф на передачу, formula: transmission}
  due: {working_days: 5}
