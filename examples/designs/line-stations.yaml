# What are the fewest waiting places with which four manual stations make 0.75 parts an hour?
stations:
  - { id: fit, ratePerHour: 1 }
  - { id: wire, ratePerHour: 1.1 }
  - { id: test, ratePerHour: 0.9 }
  - { id: pack, ratePerHour: 1 }
buffers:
  - { after: fit, max: 20 }
  - { after: wire, max: 20 }
  - { after: test, max: 20 }
targetPerHour: 0.75
