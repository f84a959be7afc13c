# The motivating example of McAllister, Rawlings and Maravelias, "The inherent robustness of
# closed-loop scheduling". T1 just meets demand; only the dearer T2 can make up for lost time.
id: one-unit
timeZone: UTC
start: 2026-01-05T00:00:00Z
actuals: assumed
calendar:
  shifts: [{ id: day, from: '00:00', to: '24:00' }]
  stepMinutes: 60
machines: [{ id: U1 }]
materials:
  - { id: M1, holdingCost: 1, backlogCost: 10, disposalCost: 10, maxDisposal: 1, regularDemand: { quantity: 1, everyHours: 2 } }
operations:
  - { id: T1, outputs: { M1: 1 }, batches: [{ machine: U1, hours: 2, max: 1, startCost: 60 }] }
  - { id: T2, outputs: { M1: 1 }, batches: [{ machine: U1, hours: 2, max: 1.2, startCost: 90 }] }
control:
  horizon: 7 # The paper's 8, whose first step receives and ships what here is already past.
  terminal: reference
  reference: { cycleHours: 20, margin: 0.01 }
