# Which site should open, if the cheap supplier fails now and then?
periods: 3
serviceLevel: 0.95
holdingCost: 0.5
freightCost: 1
suppliers:
  - { id: cheap, capacity: 250, price: 4, failuresPerPeriod: 0.3, recoveriesPerPeriod: 0.7 }
  - { id: sure, capacity: 250, price: 9, failuresPerPeriod: 0 }
sites:
  - { id: north, capacity: 200, openingCost: 500, unitCost: 6 }
  - { id: south, capacity: 200, openingCost: 900, unitCost: 4 }
markets:
  - { id: home, demand: 100, deviation: 20 }
