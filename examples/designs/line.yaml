# How large should the buffers be, if washed parts must be coated within 15 minutes?
cycleMinutes: 1
machines:
  - { id: saw, mtbfMinutes: 100, mttrMinutes: 10 }
  - { id: wash, mtbfMinutes: 100, mttrMinutes: 8 }
  - { id: coat, mtbfMinutes: 125, mttrMinutes: 10 }
buffers:
  - { after: saw, max: 80, spaceCost: 1, holdingCost: 1 }
  - after: wash
    max: 40
    spaceCost: 1
    holdingCost: 1
    waitLimit: { minutes: 15, probability: 0.9 }
revenuePerPart: 2000
targetPerCycle: 0.87
