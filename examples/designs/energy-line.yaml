# Should a machine of a line be switched off while it is starved or blocked?
machines:
  - id: press
    ratePerHour: 10
    mtbfHours: 10
    mttrHours: 1
    warmUpsPerHour: 12
    powerKw: { working: 10, idle: 6, warmUp: 8 }
  - id: oven
    ratePerHour: 12
    mtbfHours: 10
    mttrHours: 1
    warmUpsPerHour: 12
    powerKw: { working: 10, idle: 6, warmUp: 8 }
buffers:
  - { after: press, size: 10 }
partWorthKwh: 5
co2KgPerKwh: 0.4
