plant: plant.yaml
scenarios:
  - id: one-unit-h24
    description: One delay of an hour, with the paper's horizon 24 and no terminal conditions
    shifts: 120
    disturbances: &delay [{ machine: U1, kind: delay, fromShift: 2, untilShift: 3 }]
    control: { horizon: 23 }
    policies: [terminal-none]

  - id: one-unit-h8
    description: The same delay, with the paper's horizon 8
    shifts: 120
    disturbances: *delay
    policies: [terminal-reference, terminal-linear, terminal-none]
