id: workshop
timeZone: Europe/Berlin
start: 2026-01-05T06:00:00+01:00
calendar:
  shifts:
    - { id: early, from: '06:00', to: '14:00' }
    - { id: late, from: '14:00', to: '22:00' }
skills:
  - { id: welding, threshold: 0.6, gainPerHour: 0.05, trainingCost: 2 }
workers:
  - { id: w1, skills: { welding: 0.9 } }
  - { id: w2, skills: { welding: 0.4 } }
machines: [{ id: cell-1 }, { id: cell-2 }]
materials:
  - { id: tube, stock: 1000 }
  - { id: frame, holdingCost: 0.5, backlogCost: 10 }
operations:
  - id: weld
    skill: welding
    machines: [cell-1, cell-2]
    rate: 2
    inputs: { tube: 4 }
    outputs: { frame: 1 }
