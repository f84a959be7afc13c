# The saw's rates are left out, so they come from its stops. The planer is yet to be bought.
cycleMinutes: 1
machines:
  - { id: saw }
  - { id: planer, mtbfMinutes: 125, mttrMinutes: 10 }
buffers:
  - { after: saw, max: 80, spaceCost: 1, holdingCost: 1 }
revenuePerPart: 2000
