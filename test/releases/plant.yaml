id: fixture
timeZone: Europe/Berlin
start: 2026-01-05T06:00:00+01:00
actuals: assumed
pieces: whole
calendar:
  shifts:
    - { id: early, from: '06:00', to: '14:00', breaks: [{ from: '10:00', to: '10:30' }] }
    - { id: late, from: '14:00', to: '22:00', days: [mon, tue, wed, thu, fri] }
  closed: [2026-12-25]
crews: [{ id: A, from: 2026-01-05, rotation: [early, early, late] }]
skills:
  - { id: welding, gainPerHour: 0.05, decayPerShift: 0.005, trainingCost: 2, validDays: 365 }
workers:
  - { id: w1, name: First welder, crew: A, skills: { welding: 0.9 } }
  - { id: w2, name: Second welder, shifts: [early], hoursPerShift: 6, skills: { welding: 0.5 } }
overtime: { cost: 5 }
machines: [{ id: cell, mtbfHours: 300, mttrHours: 4 }, { id: oven }]
suppliers: [{ id: mill }]
materials:
  - { id: tube, stock: 400, supplier: mill, leadDays: 7, purchaseMultiple: 50 }
  - { id: frame, holdingCost: 0.5, minStock: 2 }
  - { id: coated, holdingCost: 0.5, price: 9, disposalCost: 1 }
operations:
  - {
      id: weld,
      skill: welding,
      machines: [cell],
      rate: 2,
      family: steel,
      setupHours: 0.25,
      operators: 1,
      inputs: { tube: 4 },
      outputs: { frame: 1 },
    }
  - {
      id: coat,
      inputs: { frame: 1 },
      outputs: { coated: 1 },
      batches: [{ machine: oven, hours: 2, max: 10 }],
    }
risks: [{ id: rush, material: frame, quantity: 20 }]
control: { horizon: 3, window: 4 }
