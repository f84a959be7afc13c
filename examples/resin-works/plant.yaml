# Batches and manual work feed each other: people weigh out charges, a reactor turns them into resin
# under a certified operator, and people fill it into drums.
id: resin-works
timeZone: Europe/Berlin
start: 2026-01-05T06:00:00+01:00
actuals: assumed
calendar:
  shifts: [{ id: day, from: '06:00', to: '14:00' }]
  stepMinutes: 120
skills:
  - { id: reactor, gainPerHour: 0.05, decayPerShift: 0.002, trainingCost: 30 }
  - { id: filling, gainPerHour: 0.1, trainingCost: 20 }
workers:
  - { id: operator, skills: { reactor: 0.9, filling: 0.8 } }
  - { id: filler-1, skills: { filling: 0.9, reactor: 0.42 } }
  - { id: filler-2, skills: { filling: 0.8 } }
machines: [{ id: reactor }, { id: filling-line }]
materials:
  - { id: monomer, price: 2, maxPurchase: 100, holdingCost: 0.01 }
  - { id: charge, stock: 40, holdingCost: 0.02 }
  - { id: resin, maxStock: 20, holdingCost: 0.05 }
  - { id: residue, maxStock: 6, disposalCost: 1 }
  - { id: drum, stock: 2, holdingCost: 1, backlogCost: 80, regularDemand: { quantity: 6, everyHours: 24 } }
operations:
  - { id: weigh, rate: 40, inputs: { monomer: 1 }, outputs: { charge: 1 } }
  - id: react
    skill: reactor
    inputs: { charge: 1 }
    outputs: { resin: 0.9, residue: { share: 0.1, afterHours: 2 } }
    batches: [{ machine: reactor, hours: 3.5, min: 10, max: 40, startCost: 50 }]
    holdable: true
  - { id: fill, skill: filling, machines: [filling-line], rate: 2, inputs: { resin: 5 }, outputs: { drum: 1 } }
control:
  horizon: 16
