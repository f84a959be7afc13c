# One machine makes two products, and some of each come back. Which should it make, and when rest?
products:
  - id: pump
    demandPerHour: 0.4
    returnsPerHour: 0.1
    productionPerHour: 1
    holdingCost: 1
    backlogCost: 9
  - id: valve
    demandPerHour: 0.4
    returnsPerHour: 0.1
    productionPerHour: 1
    holdingCost: 1
    backlogCost: 4
