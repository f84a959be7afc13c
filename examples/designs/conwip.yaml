# How many cards, and how fast should each machine run, for 12 parts an hour?
targetPerHour: 12
cardCost: 0.022
machines:
  - { id: m1, runCost: [0.06, 0.003, 0.0009], restartCost: 0.004, topSpeed: 18 }
  - { id: m2, runCost: [0.06, 0.003, 0.0009], restartCost: 0.004, topSpeed: 18 }
  - { id: m3, runCost: [0.06, 0.003, 0.0009], restartCost: 0.004, topSpeed: 18 }
  - { id: m4, runCost: [0.06, 0.003, 0.0009], restartCost: 0.004, topSpeed: 18 }
  - { id: m5, runCost: [0.06, 0.003, 0.0009], restartCost: 0.004, topSpeed: 18 }
  - { id: m6, runCost: [0.06, 0.003, 0.0009], restartCost: 0.004, topSpeed: 18 }
  - { id: m7, runCost: [0.06, 0.003, 0.0009], restartCost: 0.004, topSpeed: 18 }
  - { id: m8, runCost: [0.06, 0.003, 0.0009], restartCost: 0.004, topSpeed: 18 }
  - { id: m9, runCost: [0.06, 0.003, 0.0009], restartCost: 0.004, topSpeed: 18 }
  - { id: m10, runCost: [0.06, 0.003, 0.0009], restartCost: 0.004, topSpeed: 18 }
