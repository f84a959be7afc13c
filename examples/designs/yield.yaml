# Four good units are due in ten periods. What is it worth to know the coming yields?
periods: 10
due: 4
costs: { attempt: 2, holding: 0.2, shortage: 10, excess: 3 }
yields:
  - { yield: 0.3, probability: 0.5 }
  - { yield: 0.9, probability: 0.5 }
