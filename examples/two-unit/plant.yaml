# The case study of McAllister, Rawlings and Maravelias, "The inherent robustness of closed-loop
# scheduling": meet the demand for M2, and sell as much M3 as the remaining time allows.
id: two-unit
timeZone: UTC
start: 2026-01-05T00:00:00Z
actuals: assumed
calendar:
  shifts: [{ id: day, from: '00:00', to: '24:00' }]
  stepMinutes: 60
machines: [{ id: U1 }, { id: U2 }]
materials:
  - { id: M1, maxStock: 40 }
  - { id: M2, maxStock: 100, holdingCost: 1, backlogCost: 10, disposalCost: 12, maxDisposal: 1, regularDemand: { quantity: 45, everyHours: 6 } }
  - { id: M3, maxStock: 20, holdingCost: 1, disposalCost: 12, maxDisposal: 1, price: 10, maxSale: 5 }
operations:
  - { id: T1, outputs: { M1: 1 }, batches: [{ machine: U1, hours: 2, min: 5, max: 20 }] }
  - { id: T2, inputs: { M1: 1 }, outputs: { M2: 1 }, batches: [{ machine: U2, hours: 2, min: 10, max: 20 }] }
  - { id: T3, inputs: { M1: 1 }, outputs: { M3: 1 }, batches: [{ machine: U2, hours: 3, min: 10, max: 20 }] }
control:
  horizon: 11 # The paper's 12, whose first step receives and ships what here is already past.
  terminal: reference
  reference:
    cycleHours: 48
    margin: 0.05
    # Without `batches`, Shiftloop computes this schedule, which takes some seconds.
    batches:
      - { machine: U1, operation: T1, atHour: 1 }
      - { machine: U1, operation: T1, atHour: 3 }
      - { machine: U1, operation: T1, atHour: 5 }
      - { machine: U1, operation: T1, atHour: 7 }
      - { machine: U1, operation: T1, atHour: 9 }
      - { machine: U1, operation: T1, atHour: 12 }
      - { machine: U1, operation: T1, atHour: 14 }
      - { machine: U1, operation: T1, atHour: 16 }
      - { machine: U1, operation: T1, atHour: 18 }
      - { machine: U1, operation: T1, atHour: 20 }
      - { machine: U1, operation: T1, atHour: 22 }
      - { machine: U1, operation: T1, atHour: 25 }
      - { machine: U1, operation: T1, atHour: 27 }
      - { machine: U1, operation: T1, atHour: 29 }
      - { machine: U1, operation: T1, atHour: 31 }
      - { machine: U1, operation: T1, atHour: 34 }
      - { machine: U1, operation: T1, atHour: 36 }
      - { machine: U1, operation: T1, atHour: 38 }
      - { machine: U1, operation: T1, atHour: 41 }
      - { machine: U1, operation: T1, atHour: 43 }
      - { machine: U1, operation: T1, atHour: 45 }
      - { machine: U1, operation: T1, atHour: 47 }
      - { machine: U2, operation: T2, atHour: 1 }
      - { machine: U2, operation: T2, atHour: 3 }
      - { machine: U2, operation: T2, atHour: 8 }
      - { machine: U2, operation: T2, atHour: 10 }
      - { machine: U2, operation: T2, atHour: 12 }
      - { machine: U2, operation: T2, atHour: 14 }
      - { machine: U2, operation: T2, atHour: 16 }
      - { machine: U2, operation: T2, atHour: 19 }
      - { machine: U2, operation: T2, atHour: 21 }
      - { machine: U2, operation: T2, atHour: 26 }
      - { machine: U2, operation: T2, atHour: 28 }
      - { machine: U2, operation: T2, atHour: 30 }
      - { machine: U2, operation: T2, atHour: 32 }
      - { machine: U2, operation: T2, atHour: 34 }
      - { machine: U2, operation: T2, atHour: 36 }
      - { machine: U2, operation: T2, atHour: 38 }
      - { machine: U2, operation: T2, atHour: 43 }
      - { machine: U2, operation: T2, atHour: 45 }
      - { machine: U2, operation: T2, atHour: 47 }
      - { machine: U2, operation: T3, atHour: 5 }
      - { machine: U2, operation: T3, atHour: 23 }
      - { machine: U2, operation: T3, atHour: 40 }
