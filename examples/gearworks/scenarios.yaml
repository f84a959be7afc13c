plant: plant.yaml
scenarios:
  - id: hobber-down
    description: The only hobber fails without warning for four shifts
    shifts: 30
    demand: &demand
      - { material: gearbox, mean: 18 }
      - { material: pump-drive, mean: 20 }
    supplies: &supplies
      - { material: bar, quantity: 100 }
      - { material: plate, quantity: 80 }
    breakdowns: [{ machine: hobber, fromShift: 10.5, untilShift: 14.5, spread: 4 }]
    policies: [skill-mpc, water-filling]

  - id: turners-away
    description: Crew B's two turners are away for a week, as announced
    shifts: 30
    demand: *demand
    supplies: *supplies
    absences: [{ workers: [B1, B2], fromShift: 6, untilShift: 27, notice: full }]
    policies: [skill-mpc, production-mpc, water-filling]
