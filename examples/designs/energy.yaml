# At what stock should a machine be switched off, and at what stock restarted?
demandPerHour: 0.5
productionPerHour: 1
warmUpsPerHour: 0.5
costs: { on: 10, idle: 6, warmUp: 12, off: 0, holding: 0.5, start: 5, lostSale: 40 }
