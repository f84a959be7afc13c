# A robot loads an oven and also unloads it. Which should it do first?
cycleMinutes: 1
machines:
  - { id: robot, mtbfMinutes: 100, mttrMinutes: 10 }
  - { id: oven, mtbfMinutes: 100, mttrMinutes: 10 }
bufferSize: 12
