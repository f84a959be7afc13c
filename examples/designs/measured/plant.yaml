id: sawmill
timeZone: Europe/Berlin
start: 2026-01-05T06:00:00+01:00
calendar:
  shifts:
    - { id: early, from: '06:00', to: '14:00', days: [mon, tue, wed, thu, fri] }
    - { id: late, from: '14:00', to: '22:00', days: [mon, tue, wed, thu, fri] }
machines: [{ id: saw }]
