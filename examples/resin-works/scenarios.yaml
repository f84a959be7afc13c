plant: plant.yaml
scenarios:
  - id: operator-away
    description: The only reactor operator is away for a week from the third day, as announced
    shifts: 40
    absences: [{ workers: [operator], fromShift: 8, untilShift: 36, notice: full }]
    policies: [skill-mpc, production-mpc, water-filling]
