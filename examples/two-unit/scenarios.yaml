# Table 1 of the paper. In case 2, each of six disturbances has the probability 1 - (1 - e)^(1/6).
plant: plant.yaml
scenarios:
  - &run
    id: undisturbed
    description: The two-unit plant with no disturbance
    shifts: 336
    startOnReference: true
    policies: [terminal-reference, terminal-none, terminal-linear]

  - <<: *run
    id: breakdowns-0.05
    description: Unit 1 breaks down in an hour with probability 0.05
    disturbances: [{ machine: U1, kind: breakdown, probability: 0.05 }]

  - <<: *run
    id: breakdowns-0.1
    description: Unit 1 breaks down in an hour with probability 0.1
    disturbances: [{ machine: U1, kind: breakdown, probability: 0.1 }]

  - <<: *run
    id: breakdowns-0.12
    description: Unit 1 breaks down in an hour with probability 0.12
    disturbances: [{ machine: U1, kind: breakdown, probability: 0.12 }]

  - <<: *run
    id: disturbances-0.05
    description: Any breakdown, delay or yield loss in an hour with probability 0.05
    disturbances:
      - { machine: U1, kind: breakdown, probability: 0.008512 }
      - { machine: U1, kind: delay, probability: 0.008512 }
      - { machine: U1, kind: yield-loss, probability: 0.008512 }
      - { machine: U2, kind: breakdown, probability: 0.008512 }
      - { machine: U2, kind: delay, probability: 0.008512 }
      - { machine: U2, kind: yield-loss, probability: 0.008512 }

  - <<: *run
    id: disturbances-0.1
    description: Any breakdown, delay or yield loss in an hour with probability 0.1
    disturbances:
      - { machine: U1, kind: breakdown, probability: 0.017407 }
      - { machine: U1, kind: delay, probability: 0.017407 }
      - { machine: U1, kind: yield-loss, probability: 0.017407 }
      - { machine: U2, kind: breakdown, probability: 0.017407 }
      - { machine: U2, kind: delay, probability: 0.017407 }
      - { machine: U2, kind: yield-loss, probability: 0.017407 }

  - <<: *run
    id: disturbances-0.12
    description: Any breakdown, delay or yield loss in an hour with probability 0.12
    disturbances:
      - { machine: U1, kind: breakdown, probability: 0.02108 }
      - { machine: U1, kind: delay, probability: 0.02108 }
      - { machine: U1, kind: yield-loss, probability: 0.02108 }
      - { machine: U2, kind: breakdown, probability: 0.02108 }
      - { machine: U2, kind: delay, probability: 0.02108 }
      - { machine: U2, kind: yield-loss, probability: 0.02108 }

  - <<: *run
    id: disturbances-0.15
    description: Any breakdown, delay or yield loss in an hour with probability 0.15
    disturbances:
      - { machine: U1, kind: breakdown, probability: 0.026723 }
      - { machine: U1, kind: delay, probability: 0.026723 }
      - { machine: U1, kind: yield-loss, probability: 0.026723 }
      - { machine: U2, kind: breakdown, probability: 0.026723 }
      - { machine: U2, kind: delay, probability: 0.026723 }
      - { machine: U2, kind: yield-loss, probability: 0.026723 }

  - <<: *run
    id: disturbances-0.18
    description: Any breakdown, delay or yield loss in an hour with probability 0.18
    disturbances:
      - { machine: U1, kind: breakdown, probability: 0.032534 }
      - { machine: U1, kind: delay, probability: 0.032534 }
      - { machine: U1, kind: yield-loss, probability: 0.032534 }
      - { machine: U2, kind: breakdown, probability: 0.032534 }
      - { machine: U2, kind: delay, probability: 0.032534 }
      - { machine: U2, kind: yield-loss, probability: 0.032534 }
